package org.tpopt.core.math;

import org.tpopt.api.Compute;

/**
 * Products whose results come eight at a time, for tables too small for {@link PackedMatrix}. A table is stored by
 * input: the coefficients of input i for all outputs lie together, padded with zeros to a multiple of eight.
 */
public interface Octets {
    int SIZE = 8;

    static Octets of(Compute compute) {
        return compute.simd() ? SimdOctets.instance() : PlainOctets.INSTANCE;
    }

    static int roundUp(int count) {
        return (count + SIZE - 1) / SIZE * SIZE;
    }

    /** For j below {@code outputs}: out[outAt + j] = sum over i below {@code inputs} of x[xAt + i] table[i, j]. */
    void combine(float[] table, int inputs, int outputs, float[] x, int xAt, float[] out, int outAt);

    /**
     * {@link #combine} with eight outputs, for {@code rows} vectors that lie {@code xStride} apart, into results that
     * lie {@code outStride} apart.
     */
    void combineRows(float[] table, int rows, float[] x, int xAt, int xStride, float[] out, int outAt, int outStride);
}
