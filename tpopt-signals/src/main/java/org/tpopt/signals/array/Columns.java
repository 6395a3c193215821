package org.tpopt.signals.array;

import java.io.IOException;
import java.util.List;
import org.tpopt.api.InputException;
import org.tpopt.api.Table;

/** Gathers parameters that are stored one array each. */
public final class Columns {
    private Columns() {}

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
