package org.tpopt.core.math;

import java.util.Arrays;
import org.tpopt.api.Matrix;

/**
 * A matrix stored by columns, each in an array of its own. The JIT will not reorder a floating-point sum, so it cannot
 * vectorise a dot product; it does vectorise adding scaled columns, provided that all arrays share one index.
 */
final class PlainPackedMatrix extends PackedMatrix {
    private static final int COLUMNS_PER_PASS = 4;
    private static final int VECTORS_PER_PASS = 8;

    /** Sums for each vector of a pass, which grow to the longest column that the thread has met. */
    private static final ThreadLocal<float[][]> SUMS = ThreadLocal.withInitial(() -> new float[VECTORS_PER_PASS][0]);

    private final float[][] columns;

    PlainPackedMatrix(Matrix matrix) {
        super(matrix.rows(), matrix.columns());
        Matrix transposed = matrix.transpose();
        columns = new float[length][];
        Arrays.setAll(columns, transposed::row);
    }

    @Override
    public void addProducts(float[] vectors, int[] starts, int count, float[] out, int[] outStarts) {
        float[][] sums = SUMS.get();
        for (int first = 0; first < count; first += VECTORS_PER_PASS) {
            int batch = Math.min(VECTORS_PER_PASS, count - first);
            for (int v = 0; v < batch; v++) {
                if (sums[v].length < rows) {
                    sums[v] = new float[rows];
                }
                System.arraycopy(out, outStarts[first + v], sums[v], 0, rows);
            }
            for (int k = 0; k < length; k += COLUMNS_PER_PASS) {
                for (int v = 0; v < batch; v++) {
                    addColumns(vectors, starts[first + v], k, sums[v]);
                }
            }
            for (int v = 0; v < batch; v++) {
                System.arraycopy(sums[v], 0, out, outStarts[first + v], rows);
            }
        }
    }

    private void addColumns(float[] vectors, int at, int k, float[] sum) {
        if (k + COLUMNS_PER_PASS <= length) {
            addPair(vectors[at + k], columns[k], vectors[at + k + 1], columns[k + 1], sum);
            addPair(vectors[at + k + 2], columns[k + 2], vectors[at + k + 3], columns[k + 3], sum);
        } else {
            for (int j = k; j < length; j++) {
                addPair(vectors[at + j], columns[j], 0, columns[j], sum);
            }
        }
    }

    private static void addPair(float a, float[] x, float b, float[] y, float[] sum) {
        for (int i = 0; i < x.length; i++) {
            sum[i] += a * x[i] + b * y[i];
        }
    }
}
