package org.tpopt.core.math;

import java.util.Arrays;

/** An n x k matrix laid out for fast products. Immutable and thread-safe. */
public abstract class PackedMatrix {
    /** Vectors that share one pass over the matrix. */
    private static final int BLOCK = 48;

    private static final ThreadLocal<int[][]> STARTS = ThreadLocal.withInitial(() -> new int[2][BLOCK]);

    protected final int rows;
    protected final int length;

    protected PackedMatrix(int rows, int length) {
        this.rows = rows;
        this.length = length;
    }

    /**
     * Writes the inner products of {@code count} vectors of length k, stored one after another in {@code vectors}, with
     * each of the n rows: {@code count x n} values, row-major.
     */
    public final void multiply(float[] vectors, int vectorsOffset, int count, float[] out, int outOffset) {
        int[][] starts = STARTS.get();
        for (int first = 0; first < count; first += BLOCK) {
            int block = Math.min(BLOCK, count - first);
            for (int v = 0; v < block; v++) {
                starts[0][v] = vectorsOffset + (first + v) * length;
                starts[1][v] = outOffset + (first + v) * rows;
            }
            Arrays.fill(out, starts[1][0], starts[1][0] + block * rows, 0);
            addProducts(vectors, starts[0], block, out, starts[1]);
        }
    }

    /**
     * For each v below {@code count}, takes the inner products of the vector at {@code starts[v]} with the n rows, and
     * adds them to the n values at {@code outStarts[v]}. A vector's result does not depend on the others.
     */
    public abstract void addProducts(float[] vectors, int[] starts, int count, float[] out, int[] outStarts);
}
