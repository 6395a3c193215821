package org.tpopt.signals.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
 */
record ColumnPlan(int[] kept, int[] vacant, int[] labels, List<String> headings) {
    /** Fewer headings such as x1, x2 are likelier to be channels than samples. */
    private static final int FEWEST_NUMBERED = 4;

    private static final Pattern DRESSED_NUMBER = Pattern.compile("\\(?[-+]?[0-9][0-9.,]{0,40}[^0-9]{1,4}");

    static ColumnPlan of(Input input, Preamble preamble, List<List<String>> rows) {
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
            } else if (cells.size() > 1 && cells.stream().noneMatch(ColumnPlan::meansANumber)) {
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
        if (!headings.isEmpty() && input.options().find(Sheet.FIRST_COLUMN).isEmpty()) {
            arrange(input, headings, kept, unused);
        }
        if (!unused.isEmpty()) {
            List<String> names = unused.stream()
                    .map(column -> headings.isEmpty() || headings.get(column).isEmpty()
                            ? Integer.toString(column + 1)
                            : "'" + headings.get(column) + "'")
                    .toList();
            input.progress()
                    .note(input.location() + ": these columns are not samples, and are left out: " + Listing.of(names)
                            + ".");
        }
        return new ColumnPlan(
                array(kept),
                array(vacant),
                array(labels),
                headings.isEmpty() ? headings : kept.stream().map(headings::get).toList());
    }

    /** Puts a column of times first, or else puts samples that are headed s0, s1 and so on in that order. */
    private static void arrange(Input input, List<String> headings, List<Integer> kept, List<Integer> unused) {
        int time = Headings.timeColumn(kept.stream().map(headings::get).toList());
        if (time >= 0) {
            kept.add(0, kept.remove(time));
            kept.removeIf(column -> Headings.isIndex(headings.get(column)));
            return;
        }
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
