package org.tpopt.api;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Named numeric columns, such as the masses and spins of each example. Immutable. */
public final class Table {
    private final List<String> names;
    private final int rows;
    private final double[] values;

    /** Copies {@code values}, which are row-major: {@code rows x names.size()}. */
    public Table(List<String> names, int rows, double[] values) {
        if ((long) rows * names.size() != values.length) {
            throw new IllegalArgumentException(
                    rows + " rows of " + names.size() + " columns cannot hold " + values.length + " values");
        }
        this.names = List.copyOf(names);
        this.rows = rows;
        this.values = values.clone();
    }

    /** A table with rows but no columns. */
    public static Table empty(int rows) {
        return new Table(List.of(), rows, new double[0]);
    }

    public List<String> names() {
        return names;
    }

    public int rows() {
        return rows;
    }

    public double get(int row, int column) {
        return values[row * names.size() + column];
    }

    /**
     * A copy of the column that has this name.
     *
     * @throws IllegalArgumentException if there is none
     */
    public double[] column(String name) {
        int column = names.indexOf(name);
        if (column < 0) {
            throw new IllegalArgumentException("There is no column " + name + " among " + names);
        }
        return IntStream.range(0, rows).mapToDouble(row -> get(row, column)).toArray();
    }

    /** The given rows, in the given order. */
    public Table select(int[] indices) {
        int width = names.size();
        double[] selected = new double[indices.length * width];
        for (int i = 0; i < indices.length; i++) {
            System.arraycopy(values, indices[i] * width, selected, i * width, width);
        }
        return new Table(names, indices.length, selected);
    }

    /** This table's columns, then those of {@code right}, which has as many rows. */
    public Table join(Table right) {
        if (right.rows != rows) {
            throw new IllegalArgumentException("Cannot join " + rows + " rows with " + right.rows);
        }
        List<String> joined = new ArrayList<>(names);
        joined.addAll(right.names);
        int left = names.size();
        int added = right.names.size();
        double[] all = new double[rows * joined.size()];
        for (int i = 0; i < rows; i++) {
            System.arraycopy(values, i * left, all, i * (left + added), left);
            System.arraycopy(right.values, i * added, all, i * (left + added) + left, added);
        }
        return new Table(joined, rows, all);
    }
}
