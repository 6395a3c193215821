package org.tpopt.signals.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.array.Sheet;

/**
 * Which of the clocks of a text file is read. A count is preferred to a date, since a sensor stamps its samples with
 * the first, and a phone their arrival with the second.
 *
 * @param split the chosen column and its fraction, if it has only whole seconds
 * @param others the columns of numbers that are further clocks, and so no channels
 * @param remark what to tell the user, if there was a choice
 */
record ClockChoice(Optional<ClockCells> chosen, Optional<SplitSeconds> split, List<Integer> others, String remark) {
    /**
     * Chooses by the first rows.
     *
     * @param numbers the columns of numbers
     * @param words the other columns
     */
    static ClockChoice of(
            Input input,
            List<String> headings,
            List<Integer> numbers,
            List<Integer> words,
            List<List<String>> rows,
            Notation notation,
            boolean recording) {
        Optional<String> firstColumn = input.options().find(Sheet.FIRST_COLUMN);
        Optional<String> named = input.options().find(Sheet.CLOCK).filter(name -> !Sheet.ignoresTimes(input));
        Optional<SplitSeconds> split = SplitSeconds.among(numbers, headings, rows, notation);
        Optional<ClockCells> whole = split.map(pair -> new ClockCells(List.of(pair.whole()), false));
        List<ClockCells> counts = new ArrayList<>(ClockCells.numbered(numbers, headings));
        split.ifPresent(pair -> counts.removeIf(clock -> clock.columns().contains(pair.fraction())));
        whole.filter(clock -> !counts.contains(clock)).ifPresent(counts::add);
        // The first rows may all lie within one whole second.
        List<ClockCells> rising = counts.stream()
                .filter(clock -> whole.equals(Optional.of(clock)) || clock.rises(rows, notation))
                .toList();
        List<ClockCells> dates = ClockCells.dated(words, rows);
        List<ClockCells> all = new ArrayList<>(rising);
        all.addAll(dates);
        counts.stream()
                .filter(clock ->
                        !rising.contains(clock) && (all.isEmpty() && Headings.isTime(heading(headings, clock))))
                .findFirst()
                .ifPresent(all::add);
        if (named.isEmpty() && (firstColumn.isPresent() || !recording)) {
            // Beside signals, a date is likelier to label each row.
            boolean datesFirst = firstColumn
                    .map(word -> !word.equals("data") && rising.isEmpty())
                    .orElse(numbers.size() == 1
                            || input.options().find(Sheet.LAYOUT).equals(Optional.of("columns")));
            all.removeIf(clock -> clock.dated()
                    ? !datesFirst
                            || (firstColumn.isPresent() && !clock.columns().contains(0))
                    : firstColumn.isPresent() || !Headings.isTime(heading(headings, clock)));
            Optional<ClockCells> first = all.stream()
                    .findFirst()
                    .or(() -> whole.filter(clock -> firstColumn.equals(Optional.of("time"))
                            && clock.columns().contains(0)));
            return new ClockChoice(first, split.filter(pair -> first.equals(whole)), List.of(), "");
        }
        Optional<ClockCells> chosen = named.isPresent()
                ? Optional.of(named(input, named.get(), headings, numbers, dates))
                : all.stream().findFirst();
        List<Integer> others = new ArrayList<>();
        rising.stream()
                .filter(clock -> !chosen.equals(Optional.of(clock)) && Headings.isClock(heading(headings, clock)))
                .map(clock -> clock.columns().get(0))
                .forEach(others::add);
        split.filter(pair -> !chosen.equals(whole))
                .map(SplitSeconds::fraction)
                .filter(column ->
                        Headings.isClock(headings.get(column)) && !named.equals(Optional.of(headings.get(column))))
                .ifPresent(others::add);
        boolean choice = all.size() > 1
                && !headings.isEmpty()
                && input.options().find(Sheet.CLOCK).isEmpty();
        return new ClockChoice(
                chosen,
                split.filter(pair -> chosen.equals(whole)),
                others,
                choice
                        ? " The clock is '" + heading(headings, all.get(0)) + "'; for another, say `clock=HEADING`."
                        : "");
    }

    private static ClockCells named(
            Input input, String name, List<String> headings, List<Integer> numbers, List<ClockCells> dates) {
        int column = headings.indexOf(name);
        if (numbers.contains(column)) {
            return new ClockCells(List.of(column), false);
        }
        return dates.stream()
                .filter(clock -> clock.columns().contains(column))
                .findFirst()
                .orElseThrow(() -> new InputException(input.location() + " has no column of times headed '" + name
                        + "'. Leave out `clock=" + name + "`"
                        + (headings.isEmpty() ? "." : ", or name one of " + Listing.of(headings) + ".")));
    }

    private static String heading(List<String> headings, ClockCells clock) {
        return headings.get(clock.columns().get(0));
    }
}
