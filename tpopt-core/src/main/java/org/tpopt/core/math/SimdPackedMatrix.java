package org.tpopt.core.math;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.tpopt.api.Matrix;

/**
 * A matrix cut into panels of two vectors' worth of rows, each panel stored by columns. A tile of six input vectors by
 * one panel keeps its twelve sums in registers, which is the most that AVX2's sixteen allow.
 */
final class SimdPackedMatrix implements PackedMatrix {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int PANEL = 2 * LANES;
    private static final int TILE = 6;
    /** Columns of a panel that fit in the first-level cache beside a tile. */
    private static final int DEPTH = 4096 / PANEL;
    /** Input vectors that share one pass over a panel. */
    private static final int BLOCK = 8 * TILE;

    private final int rows;
    private final int length;
    private final float[][] panels;

    SimdPackedMatrix(Matrix matrix) {
        rows = matrix.rows();
        length = matrix.columns();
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
    public void multiply(float[] vectors, int vectorsOffset, int count, float[] out, int outOffset) {
        float[] sums = new float[(Math.min(BLOCK, count) + TILE) * PANEL];
        for (int first = 0; first < count; first += BLOCK) {
            int block = Math.min(BLOCK, count - first);
            for (int p = 0; p < panels.length; p++) {
                Arrays.fill(sums, 0);
                multiplyBlock(vectors, vectorsOffset + first * length, block, panels[p], sums);
                int width = Math.min(PANEL, rows - p * PANEL);
                for (int v = 0; v < block; v++) {
                    System.arraycopy(sums, v * PANEL, out, outOffset + (first + v) * rows + p * PANEL, width);
                }
            }
        }
    }

    private void multiplyBlock(float[] vectors, int at, int block, float[] panel, float[] sums) {
        for (int from = 0; from < length; from += DEPTH) {
            int to = Math.min(length, from + DEPTH);
            for (int v = 0; v < block; v += TILE) {
                tile(vectors, at + v * length, at + (block - 1) * length, panel, from, to, sums, v * PANEL);
            }
        }
    }

    /** A tile that runs past the vector at {@code last} repeats that one, into sums that are never read. */
    private void tile(float[] x, int x0, int last, float[] panel, int from, int to, float[] sums, int at) {
        int x1 = Math.min(last, x0 + length);
        int x2 = Math.min(last, x1 + length);
        int x3 = Math.min(last, x2 + length);
        int x4 = Math.min(last, x3 + length);
        int x5 = Math.min(last, x4 + length);
        FloatVector a0 = FloatVector.fromArray(SPECIES, sums, at);
        FloatVector b0 = FloatVector.fromArray(SPECIES, sums, at + LANES);
        FloatVector a1 = FloatVector.fromArray(SPECIES, sums, at + 2 * LANES);
        FloatVector b1 = FloatVector.fromArray(SPECIES, sums, at + 3 * LANES);
        FloatVector a2 = FloatVector.fromArray(SPECIES, sums, at + 4 * LANES);
        FloatVector b2 = FloatVector.fromArray(SPECIES, sums, at + 5 * LANES);
        FloatVector a3 = FloatVector.fromArray(SPECIES, sums, at + 6 * LANES);
        FloatVector b3 = FloatVector.fromArray(SPECIES, sums, at + 7 * LANES);
        FloatVector a4 = FloatVector.fromArray(SPECIES, sums, at + 8 * LANES);
        FloatVector b4 = FloatVector.fromArray(SPECIES, sums, at + 9 * LANES);
        FloatVector a5 = FloatVector.fromArray(SPECIES, sums, at + 10 * LANES);
        FloatVector b5 = FloatVector.fromArray(SPECIES, sums, at + 11 * LANES);
        for (int k = from; k < to; k++) {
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
        a0.intoArray(sums, at);
        b0.intoArray(sums, at + LANES);
        a1.intoArray(sums, at + 2 * LANES);
        b1.intoArray(sums, at + 3 * LANES);
        a2.intoArray(sums, at + 4 * LANES);
        b2.intoArray(sums, at + 5 * LANES);
        a3.intoArray(sums, at + 6 * LANES);
        b3.intoArray(sums, at + 7 * LANES);
        a4.intoArray(sums, at + 8 * LANES);
        b4.intoArray(sums, at + 9 * LANES);
        a5.intoArray(sums, at + 10 * LANES);
        b5.intoArray(sums, at + 11 * LANES);
    }
}
