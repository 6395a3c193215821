package org.tpopt.signals.text;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.signals.array.Headings;

/**
 * A clock in two columns, of whole seconds and of their fraction: ROS's {@code sec,nanosec} or C's
 * {@code tv_sec,tv_usec}.
 *
 * @param whole the column of seconds
 * @param fraction the column of their fraction
 * @param perSecond the fraction's units in a second
 */
record SplitSeconds(int whole, int fraction, double perSecond) {
    private static final Pattern WHOLE = Pattern.compile("(|.*[^a-z])sec(ond)?s?");
    private static final String FRACTION = "[num](s|secs?)|(nano|micro|milli)(s|sec(ond)?s?)";

    /** The first pair of columns whose headings differ only in their unit, and whose first rows bear that out. */
    static Optional<SplitSeconds> among(
            List<Integer> numbers, List<String> headings, List<List<String>> rows, Notation notation) {
        List<String> names =
                headings.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        for (int whole : names.isEmpty() ? List.<Integer>of() : numbers) {
            Matcher seconds = WHOLE.matcher(names.get(whole));
            if (!seconds.matches() || !holdsCounts(whole, Double.POSITIVE_INFINITY, rows, notation)) {
                continue;
            }
            String stem = seconds.group(1);
            for (int fraction : numbers) {
                String name = names.get(fraction);
                String unit = name.startsWith(stem) ? name.substring(stem.length()) : "";
                if (unit.matches(FRACTION)) {
                    double perSecond = Headings.unit(unit).orElseThrow().perSecond();
                    if (holdsCounts(fraction, perSecond, rows, notation)) {
                        return Optional.of(new SplitSeconds(whole, fraction, perSecond));
                    }
                }
            }
        }
        return Optional.empty();
    }

    private static boolean holdsCounts(int column, double limit, List<List<String>> rows, Notation notation) {
        return new ClockCells(List.of(column), false)
                .numbers(rows, notation)
                .allMatch(value -> value == Math.rint(value) && value >= 0 && value < limit);
    }

    /** A finer column that counts on past a second is a clock of its own, which the first rows may not have shown. */
    double join(double seconds, double parts) {
        return seconds + parts % perSecond / perSecond;
    }
}
