package org.tpopt.api;

import java.util.Arrays;

/**
 * A dense row-major float32 matrix; where it holds signals, one signal a row. For speed it shares its storage with
 * whoever made it or called {@link #data()}. A method that receives a matrix leaves it unchanged unless it says so.
 */
public final class Matrix {
    /** The most elements that one matrix holds: the longest Java array. */
    public static final int MAX_ELEMENTS = Integer.MAX_VALUE - 8;

    private final int rows;
    private final int columns;
    private final float[] data;

    private Matrix(int rows, int columns, float[] data) {
        if (rows < 0 || columns < 0 || (long) rows * columns > data.length) {
            throw new IllegalArgumentException(
                    "A " + rows + " x " + columns + " matrix does not fit in " + data.length + " values");
        }
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    /**
     * Allocates a matrix of zeros.
     *
     * @throws InputException if it could never fit in this JVM's heap
     */
    public static Matrix zeros(int rows, int columns) {
        long elements = (long) rows * columns;
        long heap = Runtime.getRuntime().maxMemory();
        if (elements > MAX_ELEMENTS) {
            throw new InputException("A " + rows + " x " + columns + " matrix has more than " + MAX_ELEMENTS
                    + " values, the most that can be held at once. Use fewer or shorter signals.");
        }
        if (elements * Float.BYTES > heap) {
            throw new InputException("A " + rows + " x " + columns + " matrix needs " + (elements >> 18)
                    + " MB, but the heap has " + (heap >> 20)
                    + " MB. Use fewer or shorter signals, or raise the heap with JAVA_OPTS=-Xmx<size>.");
        }
        return new Matrix(rows, columns, new float[(int) elements]);
    }

    /** Views the first {@code rows * columns} values of {@code data}, without copying. */
    public static Matrix wrap(int rows, int columns, float[] data) {
        return new Matrix(rows, columns, data);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** The shared storage: element (i, j) is at {@code i * columns() + j}. It may be longer than the matrix. */
    public float[] data() {
        return data;
    }

    public float get(int row, int column) {
        return data[row * columns + column];
    }

    public void set(int row, int column, float value) {
        data[row * columns + column] = value;
    }

    /** A copy of one row. */
    public float[] row(int row) {
        return Arrays.copyOfRange(data, row * columns, (row + 1) * columns);
    }

    /** A copy of the rows from {@code from} up to, and not including, {@code to}. */
    public Matrix slice(int from, int to) {
        return wrap(to - from, columns, Arrays.copyOfRange(data, from * columns, to * columns));
    }

    /** A copy of the given rows, in the given order. */
    public Matrix select(int[] indices) {
        Matrix result = zeros(indices.length, columns);
        for (int i = 0; i < indices.length; i++) {
            System.arraycopy(data, indices[i] * columns, result.data, i * columns, columns);
        }
        return result;
    }

    /** A transposed copy. */
    public Matrix transpose() {
        Matrix result = zeros(columns, rows);
        int tile = 16;
        for (int first = 0; first < rows; first += tile) {
            int last = Math.min(rows, first + tile);
            for (int j = 0; j < columns; j++) {
                for (int i = first; i < last; i++) {
                    result.data[j * rows + i] = data[i * columns + j];
                }
            }
        }
        return result;
    }

    @Override
    public String toString() {
        return rows + " x " + columns + " matrix";
    }
}
