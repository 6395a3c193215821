package org.tpopt.core.math;

import static org.tpopt.core.math.SimdArithmetic.LANES;
import static org.tpopt.core.math.SimdArithmetic.SPECIES;
import static org.tpopt.core.math.SimdArithmetic.VECTOR;

import jdk.incubator.vector.FloatVector;
import org.tpopt.api.Matrix;

/**
 * A matrix cut into panels of two vectors' worth of rows, each panel stored by columns. A tile of six input vectors by
 * one panel keeps its twelve sums in registers, which is the most that AVX2's sixteen allow.
 */
final class SimdPackedMatrix extends PackedMatrix {
    private static final int PANEL = 2 * LANES;
    private static final int TILE = 6;
    /** Columns of a panel that fit in the first-level cache beside a tile. */
    private static final int DEPTH = 4096 / PANEL;

    /** Room for the sums of a tile whose panel is not full. */
    private static final ThreadLocal<float[]> WIDE_SUMS = new PerThread(TILE * PANEL);

    private static final int[] WIDE_STARTS = {0, PANEL, 2 * PANEL, 3 * PANEL, 4 * PANEL, 5 * PANEL};

    private final float[][] panels;

    SimdPackedMatrix(Matrix matrix) {
        super(matrix.rows(), matrix.columns());
        panels = new float[(rows + PANEL - 1) / PANEL][length * PANEL];
        float[] data = matrix.data();
        for (int row = 0; row < rows; row++) {
            float[] panel = panels[row / PANEL];
            for (int k = 0; k < length; k++) {
                panel[k * PANEL + row % PANEL] = data[row * length + k];
            }
        }
    }

    @Override
    public void addProducts(float[] vectors, int[] starts, int count, float[] out, int[] outStarts) {
        int full = rows / PANEL;
        for (int p = 0; p < full; p++) {
            for (int from = 0; from < length; from += DEPTH) {
                int to = Math.min(length, from + DEPTH);
                for (int v = 0; v < count; v += TILE) {
                    tile(vectors, starts, v, count - 1 - v, panels[p], from, to, out, outStarts, v, p * PANEL);
                }
            }
        }
        if (full < panels.length) {
            addPartPanel(vectors, starts, count, out, outStarts);
        }
    }

    /** A tile would write past the end of the products, so it works on a copy of them. */
    private void addPartPanel(float[] vectors, int[] starts, int count, float[] out, int[] outStarts) {
        float[] sums = WIDE_SUMS.get();
        int width = rows % PANEL;
        for (int first = 0; first < count; first += TILE) {
            int size = Math.min(TILE, count - first);
            for (int v = 0; v < size; v++) {
                System.arraycopy(out, outStarts[first + v] + rows - width, sums, v * PANEL, width);
            }
            tile(vectors, starts, first, size - 1, panels[panels.length - 1], 0, length, sums, WIDE_STARTS, 0, 0);
            for (int v = 0; v < size; v++) {
                System.arraycopy(sums, v * PANEL, out, outStarts[first + v] + rows - width, width);
            }
        }
    }

    /**
     * Adds the products of the vectors from {@code starts[v]} to the sums from {@code outStarts[outV]}. Past the one
     * that is {@code last} places on, it repeats that one, and so stores the same sums again.
     */
    static void tile(
            float[] x,
            int[] starts,
            int v,
            int last,
            float[] panel,
            int from,
            int to,
            float[] out,
            int[] outStarts,
            int outV,
            int column) {
        int x0 = starts[v];
        int x1 = starts[v + Math.min(last, 1)];
        int x2 = starts[v + Math.min(last, 2)];
        int x3 = starts[v + Math.min(last, 3)];
        int x4 = starts[v + Math.min(last, 4)];
        int x5 = starts[v + Math.min(last, 5)];
        int y0 = outStarts[outV] + column;
        int y1 = outStarts[outV + Math.min(last, 1)] + column;
        int y2 = outStarts[outV + Math.min(last, 2)] + column;
        int y3 = outStarts[outV + Math.min(last, 3)] + column;
        int y4 = outStarts[outV + Math.min(last, 4)] + column;
        int y5 = outStarts[outV + Math.min(last, 5)] + column;
        FloatVector a0 = FloatVector.fromArray(SPECIES, out, y0);
        FloatVector b0 = FloatVector.fromArray(SPECIES, out, y0 + LANES);
        FloatVector a1 = FloatVector.fromArray(SPECIES, out, y1);
        FloatVector b1 = FloatVector.fromArray(SPECIES, out, y1 + LANES);
        FloatVector a2 = FloatVector.fromArray(SPECIES, out, y2);
        FloatVector b2 = FloatVector.fromArray(SPECIES, out, y2 + LANES);
        FloatVector a3 = FloatVector.fromArray(SPECIES, out, y3);
        FloatVector b3 = FloatVector.fromArray(SPECIES, out, y3 + LANES);
        FloatVector a4 = FloatVector.fromArray(SPECIES, out, y4);
        FloatVector b4 = FloatVector.fromArray(SPECIES, out, y4 + LANES);
        FloatVector a5 = FloatVector.fromArray(SPECIES, out, y5);
        FloatVector b5 = FloatVector.fromArray(SPECIES, out, y5 + LANES);
        // A step that the JIT cannot see to be 1 keeps it from reshaping the loop, which on JDK 17 with 128-bit vectors
        // made long products four times slower.
        int step = Math.min(1, to - from);
        for (int k = from; k < to; k += step) {
            FloatVector low = FloatVector.fromArray(SPECIES, panel, k * PANEL);
            FloatVector high = FloatVector.fromArray(SPECIES, panel, k * PANEL + LANES);
            FloatVector value = FloatVector.broadcast(SPECIES, x[x0 + k]);
            a0 = value.fma(low, a0);
            b0 = value.fma(high, b0);
            value = FloatVector.broadcast(SPECIES, x[x1 + k]);
            a1 = value.fma(low, a1);
            b1 = value.fma(high, b1);
            value = FloatVector.broadcast(SPECIES, x[x2 + k]);
            a2 = value.fma(low, a2);
            b2 = value.fma(high, b2);
            value = FloatVector.broadcast(SPECIES, x[x3 + k]);
            a3 = value.fma(low, a3);
            b3 = value.fma(high, b3);
            value = FloatVector.broadcast(SPECIES, x[x4 + k]);
            a4 = value.fma(low, a4);
            b4 = value.fma(high, b4);
            value = FloatVector.broadcast(SPECIES, x[x5 + k]);
            a5 = value.fma(low, a5);
            b5 = value.fma(high, b5);
        }
        VECTOR.cast(a0).intoArray(out, y0);
        VECTOR.cast(b0).intoArray(out, y0 + LANES);
        VECTOR.cast(a1).intoArray(out, y1);
        VECTOR.cast(b1).intoArray(out, y1 + LANES);
        VECTOR.cast(a2).intoArray(out, y2);
        VECTOR.cast(b2).intoArray(out, y2 + LANES);
        VECTOR.cast(a3).intoArray(out, y3);
        VECTOR.cast(b3).intoArray(out, y3 + LANES);
        VECTOR.cast(a4).intoArray(out, y4);
        VECTOR.cast(b4).intoArray(out, y4 + LANES);
        VECTOR.cast(a5).intoArray(out, y5);
        VECTOR.cast(b5).intoArray(out, y5 + LANES);
    }
}
