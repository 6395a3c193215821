package org.tpopt.signals.array;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the heading of a column says about it. */
public final class Headings {
    /** No digits, since t_0 and t_1 name the samples of a row and not a clock. */
    private static final Pattern TIME =
            Pattern.compile("(t|times?|timestamp|gps|gps.?time|seconds?|secs?|elapsed.time)([^a-z0-9][^0-9]*)?");

    private static final Pattern MILLISECONDS = Pattern.compile(".*[^a-z](ms|msec|milliseconds)([^a-z].*)?");
    private static final Pattern MICROSECONDS = Pattern.compile(".*[^a-z](us|\u03bcs|usec|microseconds)([^a-z].*)?");
    private static final Pattern INDEX = Pattern.compile("|index|idx|id|row|#|sample|sample #|unnamed: 0");

    private Headings() {}

    /** The first column that is headed as time, or -1. */
    public static int timeColumn(List<String> headings) {
        return IntStream.range(0, headings.size())
                .filter(column -> TIME.matcher(plain(headings.get(column))).matches())
                .findFirst()
                .orElse(-1);
    }

    /** Whether the column numbers the rows. */
    public static boolean isIndex(String heading) {
        return INDEX.matcher(plain(heading)).matches();
    }

    /** Seconds in one unit of a column of times. */
    static double seconds(String heading) {
        if (MICROSECONDS.matcher(plain(heading)).matches()) {
            return 1e-6;
        }
        return MILLISECONDS.matcher(plain(heading)).matches() ? 1e-3 : 1;
    }

    private static String plain(String heading) {
        String start = heading.substring(0, Math.min(200, heading.length()));
        return Normalizer.normalize(start, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
    }
}
