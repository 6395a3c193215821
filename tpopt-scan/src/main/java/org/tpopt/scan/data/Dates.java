package org.tpopt.scan.data;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.tpopt.report.Numbers;
import org.tpopt.scan.Interval;

/** Shows the times of a recording whose clock may be Unix seconds. */
public final class Dates {
    /** The most intervals that a message lists. */
    public static final int LISTED = 6;

    private static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Dates() {}

    /** As ISO 8601 in UTC, to the millisecond, if the clock is of dates; and else in seconds. */
    public static String show(double time, boolean dated) {
        return dated ? FORMAT.format(Instant.ofEpochMilli(Math.round(1000 * time))) : Numbers.decimals(time, 3);
    }

    /** The first few of some intervals, and how many are left out. */
    public static String listed(List<Interval> intervals, boolean dated) {
        DoubleFunction<String> shown = time -> dated ? show(time, true) : Numbers.decimals(time, 2);
        String first = intervals.stream()
                .limit(LISTED)
                .map(interval -> shown.apply(interval.start())
                        + (interval.length() == 0 ? "" : " to " + shown.apply(interval.end())))
                .collect(Collectors.joining(", "));
        return intervals.size() > LISTED ? first + " and " + (intervals.size() - LISTED) + " more" : first;
    }
}
