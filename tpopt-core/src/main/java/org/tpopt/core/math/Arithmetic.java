package org.tpopt.core.math;

import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;

/**
 * The float32 loops that everything else is built from, on the calling thread. A vector is an array, an offset and a
 * length. The SIMD and plain versions agree up to rounding.
 */
public interface Arithmetic {
    static Arithmetic of(Compute compute) {
        return compute.simd() ? SimdArithmetic.instance() : PlainArithmetic.INSTANCE;
    }

    /** Plain Java, which is the faster for brief work: the Vector API is slow until the JIT has compiled it. */
    static Arithmetic plain() {
        return PlainArithmetic.INSTANCE;
    }

    float dot(float[] a, int aOffset, float[] b, int bOffset, int length);

    /** Adds {@code factor * x} to {@code y}. */
    void addScaled(float factor, float[] x, int xOffset, float[] y, int yOffset, int length);

    /** The position, from 0, of the first largest value; 0 if any is NaN. */
    int argmax(float[] values, int offset, int length);

    /** Replaces each value v, which is at most {@code shift}, with exp(v - shift), and returns their sum. */
    float exponentiate(float[] values, int offset, int length, float shift);

    /** Lays out a copy of {@code rows} for many products. */
    PackedMatrix pack(Matrix rows);
}
