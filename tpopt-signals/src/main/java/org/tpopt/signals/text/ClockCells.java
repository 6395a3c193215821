package org.tpopt.signals.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.signals.array.Headings;

/**
 * Columns of a text file that together may be its clock: one of numbers, or those of a date, a time of day and a zone.
 *
 * @param dated whether they hold dates or times of day, and not numbers
 */
record ClockCells(List<Integer> columns, boolean dated) {
    /** The most cells that a time takes after its first, as in {@code 10:00:00 PM UTC}. */
    private static final int SUFFIXES = 2;

    /** Few enough that jitter does not put one before the last. */
    private static final int PROBES = 16;

    /** The columns of numbers that are headed as clocks, the likeliest first. */
    static List<ClockCells> numbered(List<Integer> numbers, List<String> headings) {
        return numbers.stream()
                .filter(column -> !headings.isEmpty()
                        && (Headings.isTime(headings.get(column)) || Headings.isClock(headings.get(column))))
                .sorted(Comparator.comparing(column -> !Headings.isTime(headings.get(column))))
                .map(column -> new ClockCells(List.of(column), false))
                .toList();
    }

    /** Those among the columns of words that hold times, with their dates if the file has any. */
    static List<ClockCells> dated(List<Integer> words, List<List<String>> rows) {
        Optional<Integer> days = words.stream()
                .filter(column -> new ClockCells(List.of(column), true)
                        .parsed(rows)
                        .filter(text -> !text.hasTime())
                        .isPresent())
                .findFirst();
        List<ClockCells> found = new ArrayList<>();
        for (int column : words) {
            ClockCells cells = new ClockCells(List.of(column), true);
            if (cells.hasTime(rows)) {
                for (int next = column + 1; next <= column + SUFFIXES && words.contains(next); next++) {
                    ClockCells longer = cells.with(cells.columns.size(), next);
                    cells = longer.isMarked(rows) ? longer : cells;
                }
            }
            ClockCells time = cells;
            days.map(date -> time.with(0, date))
                    .filter(both -> both.hasTime(rows))
                    .or(() -> Optional.of(time).filter(alone -> alone.hasTime(rows)))
                    .ifPresent(found::add);
        }
        return found;
    }

    /** Its cells of a row, as one. It is empty if the time is. */
    String in(List<String> cells) {
        List<String> filled = columns.stream()
                .map(column -> column < cells.size() ? cells.get(column) : "")
                .toList();
        return filled.contains("") ? "" : String.join(" ", filled);
    }

    /** Its numbers in some rows, less any that are missing. */
    DoubleStream numbers(List<List<String>> rows, Notation notation) {
        return rows.stream()
                .map(this::in)
                .filter(notation::accepts)
                .mapToDouble(notation::parse)
                .filter(Double::isFinite);
    }

    /** Whether its numbers rise over some rows, as those of a temperature headed T do not. */
    boolean rises(List<List<String>> rows, Notation notation) {
        double[] values = numbers(rows, notation).toArray();
        int last = values.length - 1;
        return last > 0
                && values[last] > values[0]
                && IntStream.range(0, PROBES)
                        .allMatch(i -> values[last * (i + 1) / PROBES] >= values[last * i / PROBES]);
    }

    private ClockCells with(int place, int column) {
        List<Integer> longer = new ArrayList<>(columns);
        longer.add(place, column);
        return new ClockCells(List.copyOf(longer), true);
    }

    /** A label such as {@code ECG} after a time has the shape of a zone, so only the usual marks are joined to it. */
    private boolean isMarked(List<List<String>> rows) {
        return hasTime(rows)
                && rows.stream()
                        .map(this::in)
                        .anyMatch(text -> text.matches("(?i).* ([ap]m|utc|gmt|z|[-+]\\d\\d:\\d\\d)"));
    }

    private boolean hasTime(List<List<String>> rows) {
        return parsed(rows).filter(DateText::hasTime).isPresent();
    }

    /** A typical cell, if most are dates or times. The rest are refused as they are read. */
    private Optional<DateText> parsed(List<List<String>> rows) {
        List<String> cells =
                rows.stream().map(this::in).filter(cell -> !cell.isEmpty()).toList();
        List<DateText> dates =
                cells.stream().flatMap(cell -> DateText.of(cell).stream()).toList();
        return 2 * dates.size() > cells.size() ? Optional.of(dates.get(dates.size() / 2)) : Optional.empty();
    }
}
