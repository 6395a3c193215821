package org.tpopt.core.math;

import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;

/**
 * The float32 loops that everything else is built from, on the calling thread. A vector is an array, an offset and a
 * length. The SIMD and plain versions agree up to rounding. Once warm, no loop allocates.
 */
public interface Arithmetic {
    /** The multiplications that a cost counts for an exponential or a logarithm: a round value, for its polynomial. */
    int EXPONENTIAL_COST = 10;

    static Arithmetic of(Compute compute) {
        return compute.simd() ? SimdArithmetic.instance() : PlainArithmetic.INSTANCE;
    }

    /** Plain Java, which is the faster for brief work: the Vector API is slow until the JIT has compiled it. */
    static Arithmetic plain() {
        return PlainArithmetic.INSTANCE;
    }

    float dot(float[] a, int aOffset, float[] b, int bOffset, int length);

    /** The sum of squares in double precision, whose range neither strain nor raw counts can exceed. */
    default double energy(float[] x, int offset, int length) {
        double even = 0;
        double odd = 0;
        int last = offset + length - 1;
        int i = offset;
        for (; i < last; i += 2) {
            even += (double) x[i] * x[i];
            odd += (double) x[i + 1] * x[i + 1];
        }
        return even + odd + (i == last ? (double) x[i] * x[i] : 0);
    }

    /** Adds {@code factor * x} to {@code y}. */
    void addScaled(float factor, float[] x, int xOffset, float[] y, int yOffset, int length);

    /** Writes the sum, over i below {@code count}, of {@code weights[i]} times the row {@code picks[i]}. */
    void weightedSum(Matrix rows, int[] picks, float[] weights, int count, float[] out, int outOffset);

    /** The largest of one or more values; NaN if any is. */
    float max(float[] values, int offset, int length);

    /** The position, from 0, of the first largest value; 0 if any is NaN. */
    int argmax(float[] values, int offset, int length);

    /**
     * Replaces each value v, which is at most {@code shift}, with exp(v - shift), and returns their sum. Results under
     * 1e-17 are only tiny, not exact.
     */
    float exponentiate(float[] values, int offset, int length, float shift);

    /** Lays out a copy of {@code rows} for many products. */
    PackedMatrix pack(Matrix rows);

    /**
     * Lays out a block-diagonal matrix for many products.
     *
     * @param blocks in order along the diagonal, each transposed: a row of {@link BlockDiagonal#HEIGHT} coefficients
     *     for each input that it covers
     */
    BlockDiagonal packDiagonal(List<Matrix> blocks);

    /** The loops over complex sequences. */
    Lanes lanes();
}
