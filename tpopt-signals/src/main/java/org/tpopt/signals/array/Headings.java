package org.tpopt.signals.array;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the heading of a column says about it. */
public final class Headings {
    /** The heading that a reader gives to dates, once it has made seconds of them. */
    public static final String DATES = "time (dates, as seconds)";

    /** No digits, since t_0 and t_1 name the samples of a row and not a clock. */
    private static final Pattern TIME =
            Pattern.compile("(t|times?|timestamp|gps|gps.?time|seconds?|secs?|elapsed.time)([^a-z0-9][^0-9]*)?");

    private static final Pattern CLOCK_WORD =
            Pattern.compile("(unix|epoch|date|gps)?time(stamp)?s?|stamps?|ts|clock|unix|posix|utc|elapsed|m?jd");
    private static final Pattern CLOCK_QUALIFIER =
            Pattern.compile("t|date|epoch|gps|sensor|phone|device|system|host|pc|lsl"
                    + "|local|sample|packet|arrival|received|rel|relative|abs|absolute|in|since|start|boot|1970");
    private static final Pattern FREQUENCY = Pattern.compile("[(\\[]?(f|freq[a-z]*|[km]?hz)([^a-z0-9].*)?");
    private static final Pattern INDEX = Pattern.compile("|index|idx|id|row|#|sample|sample #|unnamed: 0");
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}0-9]+|(?<=[a-z]{2})(?=[A-Z])");

    private Headings() {}

    /** The first column that is headed as time, or -1. */
    public static int timeColumn(List<String> headings) {
        return IntStream.range(0, headings.size())
                .filter(column -> isTime(headings.get(column)))
                .findFirst()
                .orElse(-1);
    }

    /** Whether it starts as the heading of a time does. */
    public static boolean isTime(String heading) {
        return TIME.matcher(plain(heading)).matches();
    }

    /**
     * Whether all its words are those of a recorder's clock, as in {@code sensor timestamp [ns]} or {@code millis}.
     * Beside signals, such a column is likelier to label each row.
     */
    public static boolean isClock(String heading) {
        List<String> words = words(heading);
        List<String> others = words.stream()
                .filter(word -> !CLOCK_QUALIFIER.matcher(word).matches())
                .toList();
        // Alone, h is a strain, and s, d and min are as likely to be data.
        boolean named = others.stream().anyMatch(CLOCK_WORD.asMatchPredicate())
                || ClockUnit.among(words).filter(unit -> unit.perSecond() > 1).isPresent();
        return named
                && others.stream()
                        .allMatch(word -> CLOCK_WORD.matcher(word).matches()
                                || ClockUnit.among(List.of(word)).isPresent());
    }

    /** Whether the column numbers the rows. */
    public static boolean isIndex(String heading) {
        return INDEX.matcher(plain(heading)).matches();
    }

    public static boolean isFrequency(String heading) {
        return FREQUENCY.matcher(plain(heading)).matches();
    }

    /** The unit that the heading of a column of times names. */
    public static Optional<ClockUnit> unit(String heading) {
        // A time of day is not counted in days.
        return ClockUnit.among(words(heading.replaceAll("(?i)(of|in).?(the.?)?day", " ")));
    }

    private static List<String> words(String heading) {
        return WORD_BREAK
                .splitAsStream(normal(heading))
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    static String plain(String heading) {
        return normal(heading).toLowerCase(Locale.ROOT);
    }

    /** In a heading that was saved in a legacy code page, what cannot be decoded before an s is a micro sign. */
    private static String normal(String heading) {
        String start = heading.substring(0, Math.min(200, heading.length()));
        return Normalizer.normalize(start, Normalizer.Form.NFKC)
                .replace("\ufffds", "us")
                .strip();
    }
}
