package org.tpopt.signals.array;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Table;

/** Gathers columns that are stored one array each. */
public final class Columns {
    private Columns() {}

    /**
     * Times and the samples beside them; empty if the first vector proves to be no clock.
     *
     * @param names one for each, that of the times first
     */
    public static Optional<Sheet> sheet(String origin, List<String> names, List<Values> vectors, long rows)
            throws IOException {
        Values joined = (first, stride, count, into, offset) -> {
            int size = stride == 1 && first % rows + count <= rows ? count : 1;
            for (int done = 0; done < count; done += size) {
                long index = first + done * stride;
                vectors.get((int) (index / rows)).read(index % rows, 1, size, into, offset + done);
            }
        };
        Grid grid = Grid.rowMajor(joined, vectors.size(), rows).transpose();
        return TimeColumn.isNamesake(names.get(0), grid)
                ? Optional.empty()
                : Optional.of(new Sheet(origin, grid, names, Optional.empty()));
    }

    /** Which of some arrays holds the times of the others: the one that the user names, or the likeliest by name. */
    public static <T> Optional<T> times(Input input, List<T> arrays, Function<T, String> name) {
        Predicate<String> test = input.options()
                .find(Sheet.CLOCK)
                .filter(chosen -> !Sheet.ignoresTimes(input))
                .<Predicate<String>>map(chosen -> chosen::equals)
                .orElse(text -> Headings.isTime(text) || Headings.isClock(text));
        Comparator<String> likeliestFirst =
                Comparator.comparing((String text) -> !Headings.isTime(text)).thenComparing(text -> text.equals("T"));
        return arrays.stream()
                .filter(array -> test.test(name.apply(array)))
                .min(Comparator.comparing(name, likeliestFirst));
    }

    /** A table of the first {@code rows} values of each column. */
    public static Table table(String origin, List<String> names, List<Values> columns, long rows) throws IOException {
        // The table copies its values, so they are held twice for a moment.
        if (rows * names.size()
                > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 32)) {
            throw new InputException(origin + " has " + rows + " rows of " + names.size()
                    + " parameters, too many for the heap. Raise it with JAVA_OPTS=-Xmx<size>.");
        }
        double[] column = new double[names.isEmpty() ? 0 : (int) rows];
        double[] values = new double[(int) rows * names.size()];
        for (int j = 0; j < names.size(); j++) {
            columns.get(j).read(0, 1, column.length, column, 0);
            for (int i = 0; i < column.length; i++) {
                values[i * names.size() + j] = column[i];
            }
        }
        return new Table(names, (int) rows, values);
    }
}
