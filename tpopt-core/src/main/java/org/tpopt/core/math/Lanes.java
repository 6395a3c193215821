package org.tpopt.core.math;

/**
 * The hot loops of the scan, each on {@link #WIDTH} independent complex sequences at once. An array holds
 * <em>points</em>: the real parts of one index, then its imaginary parts. A <em>plain</em> complex array holds one
 * sequence, as real and imaginary parts in turn. An <em>origin</em> is the float at which point 0 starts. A sequence's result depends neither on the others nor on the width.
 */
public interface Lanes {
    /** Sequences that are processed together: the floats in one of the processor's vectors. */
    int WIDTH = SimdSupport.lanes();

    /** Floats in a point. */
    int POINT = 2 * WIDTH;

    /**
     * Multiplies the points from float {@code from} by the conjugate of the plain {@code filter}, and writes the inverse
     * transform of each eight, which are in the order of their reversed bits. It may work in place.
     */
    void firstPass(float[] points, int from, float[] filter, float[] out, int origin);

    /**
     * Joins the transforms of {@code length} points among {@code count}, eight by eight and in place. Twiddle j holds w^j to the powers 4, 2, 6, 1, 5, 3
     * and 7, which is the order of their reversed bits.
     */
    void joinEight(float[] points, int origin, int count, int length, float[] twiddles);

    /** Joins them two by two. Twiddle j holds w^j. */
    void joinTwo(float[] points, int origin, int count, int length, float[] twiddles);

    /** Writes each point times the conjugate of its factor, for all the factors. {@code out} may be {@code points}. */
    void timesConjugate(float[] points, float[] factors, float[] out);

    /** Adds to each of the {@code sums} its point times the conjugate of its value in the plain {@code filter}. */
    void addProducts(float[] points, float[] filter, float[] sums);

    /** Writes one point: the sum over k, up to {@code to - from}, of points[from + k] conj(factors[from + k]) plain[k]. */
    void sumOfProducts(float[] points, float[] factors, int from, int to, float[] plain, float[] out);

    /** Writes two points: the sum over k of points[k] plain[k], and the same with the conjugate of {@code plain}. */
    void sumsBothWays(float[] points, float[] plain, float[] out);

    /** The first point in {@code [from, to)} where some lane's squared modulus exceeds {@code power}, or {@code to}. */
    int nextAbove(float[] points, int origin, int from, int to, float power);

    /**
     * Writes to point p of {@code out}, for each of {@code packs} runs of {@code length} points in {@code rows}, the
     * sum over k of conj(row[k]) times {@code plain[offset + k]}.
     */
    void innerProducts(float[] rows, int packs, int length, float[] plain, int offset, float[] out);

    /** The squared modulus of one lane of one point. */
    static float power(float[] points, int point, int lane) {
        float re = points[point * POINT + lane];
        float im = points[point * POINT + WIDTH + lane];
        return re * re + im * im;
    }

    /** The packs of {@link #WIDTH} that hold {@code count} sequences. */
    static int packs(int count) {
        return (count + WIDTH - 1) / WIDTH;
    }
}
