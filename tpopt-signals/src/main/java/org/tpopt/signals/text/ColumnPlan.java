package org.tpopt.signals.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.array.Sheet;

/**
 * Which columns of a text file are read, and in what order.
 *
 * @param kept the columns to read, from 0, with any column of times first
 * @param vacant the columns that have neither a heading nor values in the first rows, and must stay so
 * @param labels the columns that hold words
 * @param dates the cells of dates or times of day, which come before the kept columns as the clock
 * @param split the first kept column and its fraction, if they are joined as the clock
 * @param headings of the dates and the kept columns, or none
 */
record ColumnPlan(
        int[] kept,
        int[] vacant,
        int[] labels,
        Optional<ClockCells> dates,
        Optional<SplitSeconds> split,
        List<String> headings) {
    /** Fewer headings such as x1, x2 are likelier to be channels than samples. */
    private static final int FEWEST_NUMBERED = 4;

    private static final Pattern DRESSED_NUMBER = Pattern.compile("\\(?[-+]?[0-9][0-9.,]{0,40}[^0-9]{1,4}");

    static ColumnPlan of(
            Input input, Preamble preamble, List<List<String>> rows, Notation notation, boolean recording) {
        List<String> headings = preamble.headings();
        List<Integer> kept = new ArrayList<>();
        List<Integer> vacant = new ArrayList<>();
        List<Integer> labels = new ArrayList<>();
        for (int column = 0; column < preamble.width(); column++) {
            List<String> cells = filled(rows, column);
            if (cells.isEmpty() && (headings.isEmpty() || headings.get(column).isEmpty()) && rows.size() > 1) {
                vacant.add(column);
            } else if (cells.isEmpty() && column == preamble.width() - 1 && column > 0 && headings.isEmpty()) {
                vacant.add(column);
            } else if (cells.size() > 1 && (cells.stream().noneMatch(ColumnPlan::meansANumber) || areDates(cells))) {
                labels.add(column);
            } else {
                kept.add(column);
            }
        }
        if (kept.isEmpty()) {
            throw new InputException(input.location() + " has no column of numbers. If its cells are parted in an"
                    + " unusual way, say how with `separator=NAME`; if not, save it again.");
        }
        List<Integer> unused = new ArrayList<>(labels);
        // Only a separator at the end of each row passes without remark.
        vacant.stream().filter(column -> column < kept.get(kept.size() - 1)).forEach(unused::add);
        ClockChoice clocks = ClockChoice.of(input, headings, kept, labels, rows, notation, recording);
        Optional<ClockCells> dates = clocks.chosen().filter(ClockCells::dated);
        kept.removeAll(clocks.others());
        unused.addAll(clocks.others());
        clocks.split().ifPresent(pair -> kept.remove(Integer.valueOf(pair.fraction())));
        if (clocks.chosen().isPresent()) {
            List<Integer> clock = clocks.chosen().get().columns();
            unused.removeAll(clock);
            kept.removeAll(clock);
            // A column under no heading is the data, where a date and a time share the heading before it.
            if (!headings.isEmpty() && kept.stream().anyMatch(column -> !Headings.isIndex(headings.get(column)))) {
                kept.removeIf(column -> Headings.isIndex(headings.get(column)));
            }
            kept.addAll(0, dates.isPresent() ? List.of() : clock);
        } else if (!headings.isEmpty()
                && input.options().find(Sheet.FIRST_COLUMN).isEmpty()) {
            putInOrder(input, headings, kept, unused);
        }
        if (!unused.isEmpty()) {
            List<String> names = unused.stream()
                    .map(column -> headings.isEmpty() || headings.get(column).isEmpty()
                            ? Integer.toString(column + 1)
                            : "'" + headings.get(column) + "'")
                    .toList();
            input.progress()
                    .note(input.location() + ": these columns are not samples, and are left out: " + Listing.of(names)
                            + "." + clocks.remark());
        }
        List<String> names = new ArrayList<>(dates.isPresent() ? List.of(Headings.DATES) : List.of());
        if (dates.isPresent() || !headings.isEmpty()) {
            kept.forEach(column -> names.add(headings.isEmpty() ? "" : headings.get(column)));
        }
        if (clocks.split().isPresent() && !Headings.isTime(names.get(0))) {
            // A sheet knows its clock by the heading, and would not know header.stamp.sec.
            names.set(0, "time (s)");
        }
        return new ColumnPlan(array(kept), array(vacant), array(labels), dates, clocks.split(), names);
    }

    /** Puts samples that are headed s0, s1 and so on in that order. */
    private static void putInOrder(Input input, List<String> headings, List<Integer> kept, List<Integer> unused) {
        if (input.options().find(Sheet.LAYOUT).filter("columns"::equals).isPresent()) {
            return;
        }
        List<Integer> series = kept.stream()
                .filter(column -> !stem(headings.get(column)).equals(headings.get(column)))
                .collect(Collectors.groupingBy(column -> stem(headings.get(column))))
                .entrySet()
                .stream()
                .map(Map.Entry::getValue)
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
        if (series.size() >= FEWEST_NUMBERED && 4 * series.size() >= 3 * kept.size()) {
            kept.removeAll(new HashSet<>(series));
            kept.stream()
                    .filter(column -> !Headings.isIndex(headings.get(column)))
                    .forEach(unused::add);
            kept.clear();
            series.stream()
                    .sorted(Comparator.comparing(headings::get, Listing.NATURAL_ORDER))
                    .forEach(kept::add);
        }
    }

    /** A number with a unit or brackets is to be refused, and its column not left out as words. */
    private static boolean meansANumber(String cell) {
        return Notation.isNumber(cell) || DRESSED_NUMBER.matcher(cell).matches();
    }

    /** Dates may have a few cells of nan among them. */
    private static boolean areDates(List<String> cells) {
        return cells.stream()
                        .limit(16)
                        .filter(cell -> !Notation.isNumber(cell))
                        .anyMatch(cell -> DateText.of(cell).isPresent())
                && cells.stream().noneMatch(cell -> Notation.isNumber(cell) && cell.matches(".*[0-9].*"));
    }

    /** A heading without the whole number that ends it. */
    private static String stem(String heading) {
        int end = heading.length();
        while (end > 0 && Character.isDigit(heading.charAt(end - 1))) {
            end--;
        }
        boolean fraction = end > 0 && ".,-".indexOf(heading.charAt(end - 1)) >= 0;
        return fraction ? heading : heading.substring(0, end);
    }

    private static List<String> filled(List<List<String>> rows, int column) {
        return rows.stream()
                .filter(cells -> column < cells.size() && !cells.get(column).isEmpty())
                .map(cells -> cells.get(column))
                .toList();
    }

    private static int[] array(List<Integer> columns) {
        return IntStream.range(0, columns.size()).map(columns::get).toArray();
    }
}
