package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.tpopt.api.Mark;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.output.Phrases;

/** The marks that went into no template, by the reason. For one thread. */
final class LeftOutMarks {
    private static final int TIMES_SHOWN = 6;

    private final Map<String, List<Mark>> marks = new LinkedHashMap<>();

    /** The reason follows the words "left out, as". */
    void add(String reason, List<Mark> some) {
        if (!some.isEmpty()) {
            marks.computeIfAbsent(reason, unused -> new ArrayList<>()).addAll(some);
        }
    }

    /** A sentence for each reason. */
    List<String> describe(boolean dated) {
        return marks.entrySet().stream()
                .map(one -> String.format(
                        Locale.ROOT,
                        "Left out, as %s: %s, at %s.",
                        one.getKey(),
                        Phrases.count(one.getValue().size(), "mark"),
                        listed(
                                one.getValue().stream()
                                        .mapToDouble(Mark::time)
                                        .sorted()
                                        .toArray(),
                                dated)))
                .toList();
    }

    /** The first few times, and how many more there are. */
    static String listed(double[] times, boolean dated) {
        return Arrays.stream(times)
                        .limit(TIMES_SHOWN)
                        .mapToObj(time -> Dates.show(time, dated))
                        .collect(Collectors.joining(", "))
                + (times.length > TIMES_SHOWN
                        ? String.format(Locale.ROOT, " and %,d more", times.length - TIMES_SHOWN)
                        : "");
    }
}
