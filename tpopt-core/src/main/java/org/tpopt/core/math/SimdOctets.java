package org.tpopt.core.math;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Octets} on the Vector API: one output a lane, so that no sum across lanes is ever needed. */
final class SimdOctets implements Octets {
    private static final VectorSpecies<Float> SPECIES =
            FloatVector.SPECIES_PREFERRED.length() >= SIZE ? FloatVector.SPECIES_256 : FloatVector.SPECIES_128;
    private static final int LANES = SPECIES.length();
    private static final int ROWS = 6;
    private static final Octets INSTANCE = new SimdOctets();

    private SimdOctets() {}

    static Octets instance() {
        return INSTANCE;
    }

    @Override
    public void combine(float[] table, int inputs, int outputs, float[] x, int xAt, float[] out, int outAt) {
        int j = 0;
        for (; j <= outputs - 4 * LANES; j += 4 * LANES) {
            fourVectors(table, j, inputs, outputs, x, xAt, out, outAt + j);
        }
        for (; j < outputs; j += LANES) {
            oneVector(table, j, inputs, outputs, x, xAt, out, outAt + j);
        }
    }

    @Override
    public void combineRows(
            float[] table, int rows, float[] x, int xAt, int xStride, float[] out, int outAt, int outStride) {
        for (int row = 0; row < rows; row += ROWS) {
            int last = Math.min(ROWS, rows - row) - 1;
            for (int j = 0; j < SIZE; j += LANES) {
                tile(table, j, last, x, xAt + row * xStride, xStride, out, outAt + row * outStride + j, outStride);
            }
        }
    }

    private static void fourVectors(
            float[] table, int first, int inputs, int stride, float[] x, int xAt, float[] out, int outAt) {
        FloatVector s0 = FloatVector.zero(SPECIES);
        FloatVector s1 = s0;
        FloatVector s2 = s0;
        FloatVector s3 = s0;
        for (int i = 0, at = first; i < inputs; i++, at += stride) {
            FloatVector value = FloatVector.broadcast(SPECIES, x[xAt + i]);
            s0 = FloatVector.fromArray(SPECIES, table, at).fma(value, s0);
            s1 = FloatVector.fromArray(SPECIES, table, at + LANES).fma(value, s1);
            s2 = FloatVector.fromArray(SPECIES, table, at + 2 * LANES).fma(value, s2);
            s3 = FloatVector.fromArray(SPECIES, table, at + 3 * LANES).fma(value, s3);
        }
        s0.intoArray(out, outAt);
        s1.intoArray(out, outAt + LANES);
        s2.intoArray(out, outAt + 2 * LANES);
        s3.intoArray(out, outAt + 3 * LANES);
    }

    /** Four partial sums hide the latency of a fused multiply-add. */
    private static void oneVector(
            float[] table, int first, int inputs, int stride, float[] x, int xAt, float[] out, int outAt) {
        FloatVector s0 = FloatVector.zero(SPECIES);
        FloatVector s1 = s0;
        FloatVector s2 = s0;
        FloatVector s3 = s0;
        int i = 0;
        int at = first;
        for (; i < inputs - 3; i += 4, at += 4 * stride) {
            s0 = term(table, at, x[xAt + i], s0);
            s1 = term(table, at + stride, x[xAt + i + 1], s1);
            s2 = term(table, at + 2 * stride, x[xAt + i + 2], s2);
            s3 = term(table, at + 3 * stride, x[xAt + i + 3], s3);
        }
        for (; i < inputs; i++, at += stride) {
            s0 = term(table, at, x[xAt + i], s0);
        }
        s0.add(s1).add(s2.add(s3)).intoArray(out, outAt);
    }

    private static FloatVector term(float[] table, int at, float value, FloatVector sum) {
        return FloatVector.fromArray(SPECIES, table, at).fma(FloatVector.broadcast(SPECIES, value), sum);
    }

    /** Rows past {@code last} repeat that one, so that a row's rounding does not depend on its place in a batch. */
    private static void tile(
            float[] table, int first, int last, float[] x, int x0, int xStride, float[] out, int at, int outStride) {
        int x1 = x0 + Math.min(1, last) * xStride;
        int x2 = x0 + Math.min(2, last) * xStride;
        int x3 = x0 + Math.min(3, last) * xStride;
        int x4 = x0 + Math.min(4, last) * xStride;
        int x5 = x0 + Math.min(5, last) * xStride;
        FloatVector s0 = FloatVector.zero(SPECIES);
        FloatVector s1 = s0;
        FloatVector s2 = s0;
        FloatVector s3 = s0;
        FloatVector s4 = s0;
        FloatVector s5 = s0;
        int inputs = table.length / SIZE;
        for (int i = 0; i < inputs; i++) {
            FloatVector coefficients = FloatVector.fromArray(SPECIES, table, i * SIZE + first);
            s0 = FloatVector.broadcast(SPECIES, x[x0 + i]).fma(coefficients, s0);
            s1 = FloatVector.broadcast(SPECIES, x[x1 + i]).fma(coefficients, s1);
            s2 = FloatVector.broadcast(SPECIES, x[x2 + i]).fma(coefficients, s2);
            s3 = FloatVector.broadcast(SPECIES, x[x3 + i]).fma(coefficients, s3);
            s4 = FloatVector.broadcast(SPECIES, x[x4 + i]).fma(coefficients, s4);
            s5 = FloatVector.broadcast(SPECIES, x[x5 + i]).fma(coefficients, s5);
        }
        s0.intoArray(out, at);
        s1.intoArray(out, at + Math.min(1, last) * outStride);
        s2.intoArray(out, at + Math.min(2, last) * outStride);
        s3.intoArray(out, at + Math.min(3, last) * outStride);
        s4.intoArray(out, at + Math.min(4, last) * outStride);
        s5.intoArray(out, at + Math.min(5, last) * outStride);
    }
}
