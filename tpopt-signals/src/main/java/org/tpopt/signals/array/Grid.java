package org.tpopt.signals.array;

import java.io.IOException;

/** A two-dimensional view of stored numbers: element (i, j) is at {@code origin + i * rowStride + j * columnStride}. */
public record Grid(Values values, long origin, long rows, long columns, long rowStride, long columnStride) {
    public static Grid rowMajor(Values values, long rows, long columns) {
        return new Grid(values, 0, rows, columns, Math.max(1, columns), 1);
    }

    public Grid transpose() {
        return new Grid(values, origin, columns, rows, columnStride, rowStride);
    }

    /** The {@code count} columns from {@code first}. */
    public Grid columns(long first, long count) {
        return new Grid(values, origin + first * columnStride, rows, count, rowStride, columnStride);
    }

    /** The {@code count} rows from {@code first}. */
    public Grid rows(long first, long count) {
        return transpose().columns(first, count).transpose();
    }

    public double get(long row, long column) throws IOException {
        double[] one = new double[1];
        readColumn(column, row, 1, one, 0);
        return one[0];
    }

    /** Copies part of one column. */
    public void readColumn(long column, long firstRow, int count, double[] into, int offset) throws IOException {
        values.read(origin + firstRow * rowStride + column * columnStride, rowStride, count, into, offset);
    }

    /** Copies whole rows to the start of {@code into}. */
    public void readRows(long first, int count, float[] into) throws IOException {
        int width = (int) columns;
        if (columnStride == 1 && rowStride == columns) {
            values.read(origin + first * rowStride, 1, count * width, into, 0);
            return;
        }
        for (int row = 0; row < count; row++) {
            values.read(origin + (first + row) * rowStride, columnStride, width, into, row * width);
        }
    }
}
