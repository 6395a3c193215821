package org.tpopt.core.math;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.tpopt.api.Matrix;

/** Arithmetic on the Vector API. Loaded only once {@link SimdSupport} has found it. */
final class SimdArithmetic implements Arithmetic {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final Arithmetic INSTANCE = new SimdArithmetic();

    private static final float LOG2_E = 1.442695f;
    /** Adding 1.5 x 2^23 rounds a float to a whole number, which is left in the low bits. */
    private static final float ROUNDER = 0x1.8p23f;
    /** Powers of two below this count for nothing in a sum, and their products would be slow subnormal numbers. */
    private static final float LEAST_EXPONENT = -60;

    private SimdArithmetic() {}

    static Arithmetic instance() {
        return INSTANCE;
    }

    static int bits() {
        return SPECIES.vectorBitSize();
    }

    @Override
    public float dot(float[] a, int aOffset, float[] b, int bOffset, int length) {
        FloatVector sum0 = FloatVector.zero(SPECIES);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        int i = 0;
        for (; i <= length - 4 * LANES; i += 4 * LANES) {
            sum0 = load(a, aOffset + i).fma(load(b, bOffset + i), sum0);
            sum1 = load(a, aOffset + i + LANES).fma(load(b, bOffset + i + LANES), sum1);
            sum2 = load(a, aOffset + i + 2 * LANES).fma(load(b, bOffset + i + 2 * LANES), sum2);
            sum3 = load(a, aOffset + i + 3 * LANES).fma(load(b, bOffset + i + 3 * LANES), sum3);
        }
        for (; i <= length - LANES; i += LANES) {
            sum0 = load(a, aOffset + i).fma(load(b, bOffset + i), sum0);
        }
        float sum = total(sum0.add(sum1).add(sum2.add(sum3)));
        for (; i < length; i++) {
            sum += a[aOffset + i] * b[bOffset + i];
        }
        return sum;
    }

    @Override
    public void addScaled(float factor, float[] x, int xOffset, float[] y, int yOffset, int length) {
        FloatVector factors = FloatVector.broadcast(SPECIES, factor);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            load(x, xOffset + i).fma(factors, load(y, yOffset + i)).intoArray(y, yOffset + i);
        }
        for (; i < length; i++) {
            y[yOffset + i] += factor * x[xOffset + i];
        }
    }

    @Override
    public int argmax(float[] values, int offset, int length) {
        if (length < 4 * LANES) {
            return PlainArithmetic.INSTANCE.argmax(values, offset, length);
        }
        // The last vector overlaps its neighbour, which does a maximum no harm.
        int last = length - LANES;
        FloatVector largest = load(values, offset + last);
        for (int i = 0; i < last; i += LANES) {
            largest = largest.max(load(values, offset + i));
        }
        float maximum = largest.reduceLanes(VectorOperators.MAX);
        int i = 0;
        while (i < last && !load(values, offset + i).eq(maximum).anyTrue()) {
            i += LANES;
        }
        for (; i < length; i++) {
            if (values[offset + i] == maximum) {
                return i;
            }
        }
        return 0;
    }

    @Override
    public float exponentiate(float[] values, int offset, int length, float shift) {
        FloatVector sums = FloatVector.zero(SPECIES);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            // exp(v) = 2^n x 2^f, with n whole and |f| <= 1/2; the series of 2^f is good to 3e-6 there.
            FloatVector power = load(values, offset + i).sub(shift).mul(LOG2_E).max(LEAST_EXPONENT);
            FloatVector rounded = power.add(ROUNDER);
            FloatVector f = power.sub(rounded.sub(ROUNDER));
            FloatVector series = f.mul(0.0013333558f).add(0.009618129f);
            series = series.mul(f).add(0.05550411f);
            series = series.mul(f).add(0.2402265f);
            series = series.mul(f).add(0.6931472f);
            series = series.mul(f).add(1f);
            IntVector exponent = rounded.reinterpretAsInts().add(127).lanewise(VectorOperators.LSHL, 23);
            FloatVector result = series.mul(exponent.reinterpretAsFloats());
            result.intoArray(values, offset + i);
            sums = sums.add(result);
        }
        return total(sums) + PlainArithmetic.INSTANCE.exponentiate(values, offset + i, length - i, shift);
    }

    @Override
    public PackedMatrix pack(Matrix rows) {
        return new SimdPackedMatrix(rows);
    }

    private static FloatVector load(float[] values, int offset) {
        return FloatVector.fromArray(SPECIES, values, offset);
    }

    /**
     * Adds the lanes in order. The Vector API leaves the order of its own sum open, so that its rounding could change
     * when the JIT compiles the caller, and with it the outcome of a fit.
     */
    private static float total(FloatVector vector) {
        float[] lanes = new float[LANES];
        vector.intoArray(lanes, 0);
        float sum = 0;
        for (float lane : lanes) {
            sum += lane;
        }
        return sum;
    }
}
