package org.tpopt.signals.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.signals.array.Headings;

/**
 * What lies above the numbers of a text file.
 *
 * @param rows how many rows are titles or headings
 * @param headings one for each of the {@code width} columns, or none
 * @param width cells in a typical row of numbers
 */
record Preamble(int rows, List<String> headings, int width) {
    static final Option<Boolean> HEADER = Option.flag(
            "header", "whether the first row of numbers is headings, as 0,1,2 may be; by default it is judged");

    /** Finds it in the cells of a file's first rows, and in the cells of the last comment above them. */
    static Preamble of(Input input, List<List<String>> sample, List<String> comment) {
        List<List<String>> body = new ArrayList<>(sample.subList(sample.size() / 2, sample.size()));
        body.sort(Comparator.comparingInt(List::size));
        int width = body.get(body.size() / 2).size();
        long typical = body.stream().mapToLong(Preamble::numbers).sorted().toArray()[body.size() / 2];
        int first = 0;
        while (first < sample.size() && !isData(sample, first, width, typical)) {
            first++;
        }
        boolean numbered = first < sample.size() && isNumberedHeader(input, sample, first);
        if (first + (numbered ? 1 : 0) >= sample.size()) {
            throw new InputException(
                    input.location()
                            + " has no row of numbers at or near its top. If they start further down, say `skip-lines=N`; if not, save it again.");
        }
        if (numbered) {
            return new Preamble(first + 1, fitted(sample.get(first), width), width);
        }
        List<List<String>> above = new ArrayList<>(sample.subList(0, first));
        if (above.isEmpty() && withUnits(comment, width).size() == width && numbers(comment) == 0) {
            above.add(comment);
        }
        return new Preamble(first, headings(above, width), width);
    }

    private static long numbers(List<String> cells) {
        return cells.stream()
                .filter(cell -> !cell.isEmpty() && Notation.isNumber(cell))
                .count();
    }

    /** A row with one spoilt cell counts as data, so that it is refused and not passed over as a title. */
    private static boolean isData(List<List<String>> sample, int row, int width, long typical) {
        List<String> cells = sample.get(row);
        long numbers = numbers(cells);
        long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
        if (filled == 0 || 2 * numbers > filled) {
            return true;
        }
        boolean underHeadings = row > 0 && sample.get(row - 1).size() == width && numbers(sample.get(row - 1)) == 0;
        boolean likeData = isStamped(sample, row)
                || (numbers > 0 && (numbers >= typical || underHeadings || Notation.isNumber(cells.get(0))));
        return cells.size() == width
                && likeData
                && IntStream.range(row + 1, Math.min(sample.size() - 1, row + 16))
                        .noneMatch(later -> numbers(sample.get(later)) == 0 && !isStamped(sample, later));
    }

    /** Whether a row has a time of day where a typical row has one. It is then no heading, even with no number. */
    private static boolean isStamped(List<List<String>> sample, int row) {
        List<String> cells = sample.get(row);
        List<String> typical = sample.get(3 * sample.size() / 4);
        return IntStream.range(0, Math.min(cells.size(), typical.size()))
                .anyMatch(column -> DateText.isTime(cells.get(column)) && DateText.isTime(typical.get(column)));
    }

    /** Whether a row is the column numbers that pandas writes for a frame with no names. */
    private static boolean isNumberedHeader(Input input, List<List<String>> sample, int row) {
        Optional<Boolean> stated = input.options().find(HEADER);
        if (stated.isPresent()) {
            return stated.get();
        }
        List<String> cells = sample.get(row);
        boolean indexed = cells.get(0).isEmpty();
        List<String> numbers = cells.stream().filter(cell -> !cell.isEmpty()).toList();
        int start = !numbers.isEmpty() && numbers.get(0).equals("1") ? 1 : 0;
        if (row + 1 == sample.size()
                || numbers.size() < (indexed ? 1 : 3)
                || !IntStream.range(0, numbers.size())
                        .allMatch(i -> numbers.get(i).equals(Integer.toString(start + i)))) {
            return false;
        }
        List<String> next = sample.get(row + 1);
        if (indexed ? next.get(0).isEmpty() : next.stream().allMatch(cell -> cell.matches("[-+]?[0-9]*"))) {
            return false;
        }
        input.progress()
                .note(input.location() + ": its first row counts the columns, so it is read as headings."
                        + " If it is data, say `header=false`.");
        return true;
    }

    /** Of group names, headings and units: the row that names a time column, or else the most varied. */
    private static List<String> headings(List<List<String>> above, int width) {
        List<List<String>> candidates = above.stream()
                .filter(cells -> cells.size() >= width - 1 && (cells.size() > 1 || width == 1))
                .map(cells -> fitted(withUnits(cells, width), width))
                .toList();
        List<String> best = List.of();
        for (int i = 0; i < candidates.size(); i++) {
            List<String> cells = candidates.get(i);
            int time = IntStream.range(0, width)
                    .filter(column -> Headings.isTime(cells.get(column)) || Headings.isClock(cells.get(column)))
                    .findFirst()
                    .orElse(-1);
            if (time >= 0 && i + 2 >= candidates.size()) {
                List<String> named = new ArrayList<>(cells);
                if (i + 1 < candidates.size()) {
                    named.set(
                            time, cells.get(time) + " (" + candidates.get(i + 1).get(time) + ")");
                }
                return named;
            }
            if (variety(cells) >= variety(best)) {
                best = cells;
            }
        }
        return best;
    }

    /** Where spaces part the cells, they also part a heading from its unit in brackets. */
    static List<String> withUnits(List<String> cells, int width) {
        List<String> joined = new ArrayList<>(cells);
        for (int i = cells.size() - 1; i > 0 && cells.size() > width; i--) {
            if (cells.get(i).matches("[(\\[].*[)\\]]")) {
                joined.set(i - 1, joined.get(i - 1) + " " + joined.remove(i));
            }
        }
        return joined;
    }

    private static long variety(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isEmpty()).distinct().count();
    }

    private static List<String> fitted(List<String> cells, int width) {
        List<String> fitted = new ArrayList<>(cells.subList(0, Math.min(width, cells.size())));
        fitted.addAll(Collections.nCopies(width - fitted.size(), ""));
        fitted.replaceAll(cell -> cell.replaceAll("^'|'$", ""));
        return fitted;
    }
}
