package org.tpopt.python;

import java.util.stream.IntStream;
import org.tpopt.api.Table;

/** Hands over a table a column at a time, since a call for each number would be slow. */
public final class Tables {
    private Tables() {}

    public static double[] column(Table table, int column) {
        return IntStream.range(0, table.rows())
                .mapToDouble(row -> table.get(row, column))
                .toArray();
    }
}
