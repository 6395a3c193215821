package org.tpopt.core.math;

/**
 * The hot loops of the scan, each on {@link #WIDTH} independent complex sequences at once. An array holds
 * <em>points</em>: the real parts of one index, then its imaginary parts. A <em>plain</em> complex array holds one
 * sequence, as real and imaginary parts in turn. A sequence's result depends neither on the others nor on the width.
 */
public interface Lanes {
    /** Sequences that are processed together: the floats in one of the processor's vectors. */
    int WIDTH = SimdSupport.lanes();

    /** Floats in a point. */
    int POINT = 2 * WIDTH;

    /**
     * Multiplies points {@code first} onward of {@code spectra} by the conjugate of the plain {@code filter}, and makes
     * the first radix-4 pass of an inverse transform of {@code 4 * order.length} points. Butterfly k is written at
     * point {@code 4 * order[k]} of {@code out}.
     */
    void firstPass(float[] spectra, int first, float[] filter, int[] order, float[] out);

    /** Joins transforms of {@code quarter} points four by four, in place. Twiddle j holds w^2j, w^j and w^3j. */
    void joinFour(float[] points, int from, int to, int quarter, float[] twiddles);

    /** Joins the two transforms of {@code half} points that start the array, in place. Twiddle j holds w^j. */
    void joinTwo(float[] points, int half, float[] twiddles);

    /** The first point in {@code [from, to)} where some lane's squared modulus exceeds {@code power}, or {@code to}. */
    int nextAbove(float[] points, int from, int to, float power);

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
