package org.tpopt.scan.read;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.tpopt.report.Numbers;

/** Shows the times of a recording whose clock may be Unix seconds. */
public final class Dates {
    private static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Dates() {}

    /** As ISO 8601 in UTC, to the millisecond, if the clock is of dates; and else in seconds. */
    public static String show(double time, boolean dated) {
        return dated ? FORMAT.format(Instant.ofEpochMilli(Math.round(1000 * time))) : Numbers.decimals(time, 3);
    }
}
