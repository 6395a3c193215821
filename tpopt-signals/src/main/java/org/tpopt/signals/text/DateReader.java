package org.tpopt.signals.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tpopt.api.Input;
import org.tpopt.api.Option;

/** Turns the dates of one file, in order, into Unix seconds, and its times of day into seconds after midnight. */
final class DateReader {
    static final Option<String> ORDER = Option.choice(
            "date-order", "the order of day, month and year, where a date could be read two ways", "dmy", "mdy", "ymd");

    private static final double DAY = 86400;
    private static final Pattern MISSING = Pattern.compile("(?i)|nat|nan|na|n/a|null|none");

    /** Those that fit every date so far. */
    private final List<String> orders;

    private String date = "";
    private LocalDate day = LocalDate.EPOCH;
    private double midnights;
    private double previous = Double.NaN;

    /** The file's first stamps may settle the order of day and month, as 31/01 after 01/02 does. */
    DateReader(Input input, List<String> first) {
        orders = new ArrayList<>(input.options().find(ORDER).map(List::of).orElse(List.of("dmy", "mdy", "ymd")));
        first.stream()
                .flatMap(cell -> DateText.of(cell).stream())
                .filter(text -> !text.date().isEmpty())
                .forEach(this::narrow);
    }

    /**
     * NaN for a missing stamp.
     *
     * @throws DateTimeException with what is wrong and its remedy
     */
    double seconds(String cell) {
        if (cell.length() <= 4 && MISSING.matcher(cell).matches()) {
            return Double.NaN;
        }
        DateText text = DateText.of(cell)
                .orElseThrow(() -> new DateTimeException(
                        "which is not a date and time. Write it as 2024-01-31T23:59:59.5, or start a remark with #."));
        if (text.date().isEmpty()) {
            // No clock is reset by half a day, so it has passed midnight.
            midnights += previous - text.seconds() > DAY / 2 ? 1 : 0;
            previous = text.seconds();
        } else if (!text.date().equals(date)) {
            day = day(text);
            date = text.date();
        }
        try {
            return ((double) day.toEpochDay() + midnights) * DAY
                    - text.offset(day)
                    + (text.hasTime() ? text.seconds() : 0);
        } catch (DateTimeException e) {
            throw new DateTimeException(
                    "whose zone is unknown or has several meanings. Write it as an offset, such as +01:00.", e);
        }
    }

    private LocalDate day(DateText text) {
        narrow(text);
        // A date that starts with its year needs no option, and is not subject to one.
        List<String> tried = text.date().matches("\\d{4}.*") ? List.of("ymd") : orders;
        List<String> fitting =
                tried.stream().filter(order -> text.day(order).isPresent()).toList();
        List<LocalDate> days = fitting.stream()
                .map(text::day)
                .flatMap(Optional::stream)
                .distinct()
                .toList();
        if (days.isEmpty()) {
            throw new DateTimeException("which is no day of the calendar in the order " + String.join(" or ", tried)
                    + ". Write the dates as 2024-01-31.");
        }
        if (days.size() > 1) {
            List<String> readings = fitting.stream()
                    .map(order ->
                            "`date-order=" + order + "` for " + text.day(order).orElseThrow())
                    .toList();
            throw new DateTimeException("whose day and month are unclear. Say " + String.join(", or ", readings) + ".");
        }
        return days.get(0);
    }

    private void narrow(DateText text) {
        if (orders.stream().anyMatch(order -> text.day(order).isPresent())) {
            orders.removeIf(order -> text.day(order).isEmpty());
        }
    }
}
