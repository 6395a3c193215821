package org.tpopt.core.math;

import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.tpopt.api.Matrix;

/** Arithmetic on the Vector API. Loaded only once {@link SimdSupport} has found it. */
final class SimdArithmetic implements Arithmetic {
    /** The only species in the process: the widest that the processor has. */
    static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;

    static final int LANES = SPECIES.length();

    /** The class of every vector. A cast to it costs nothing, and spares the JIT a guess: see the package. */
    static final Class<? extends FloatVector> VECTOR = SPECIES.vectorType().asSubclass(FloatVector.class);

    private static final Arithmetic INSTANCE = new SimdArithmetic();
    private static final ThreadLocal<float[]> LANE_SUMS = new PerThread(LANES);

    /**
     * Exponentials below exp of this count for nothing in a sum, and their products would be slow subnormal numbers.
     */
    private static final float LEAST_EXPONENT = -40;

    private SimdArithmetic() {}

    static Arithmetic instance() {
        return INSTANCE;
    }

    @Override
    public float dot(float[] a, int aOffset, float[] b, int bOffset, int length) {
        float[] lanes = LANE_SUMS.get();
        FloatVector sum0 = FloatVector.zero(SPECIES);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        int i = 0;
        for (; i <= length - 4 * LANES; i += 4 * LANES) {
            sum0 = FloatVector.fromArray(SPECIES, a, aOffset + i)
                    .fma(FloatVector.fromArray(SPECIES, b, bOffset + i), sum0);
            sum1 = FloatVector.fromArray(SPECIES, a, aOffset + i + LANES)
                    .fma(FloatVector.fromArray(SPECIES, b, bOffset + i + LANES), sum1);
            sum2 = FloatVector.fromArray(SPECIES, a, aOffset + i + 2 * LANES)
                    .fma(FloatVector.fromArray(SPECIES, b, bOffset + i + 2 * LANES), sum2);
            sum3 = FloatVector.fromArray(SPECIES, a, aOffset + i + 3 * LANES)
                    .fma(FloatVector.fromArray(SPECIES, b, bOffset + i + 3 * LANES), sum3);
        }
        sum0 = sum0.add(sum1).add(sum2.add(sum3));
        for (; i <= length - LANES; i += LANES) {
            sum0 = FloatVector.fromArray(SPECIES, a, aOffset + i)
                    .fma(FloatVector.fromArray(SPECIES, b, bOffset + i), sum0);
        }
        VECTOR.cast(sum0).intoArray(lanes, 0);
        float sum = total(lanes);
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
            FloatVector sum = FloatVector.fromArray(SPECIES, x, xOffset + i)
                    .fma(factors, FloatVector.fromArray(SPECIES, y, yOffset + i));
            VECTOR.cast(sum).intoArray(y, yOffset + i);
        }
        for (; i < length; i++) {
            y[yOffset + i] += factor * x[xOffset + i];
        }
    }

    @Override
    public void weightedSum(Matrix rows, int[] picks, float[] weights, int count, float[] out, int outOffset) {
        int length = rows.columns();
        if (length < LANES) {
            PlainArithmetic.INSTANCE.weightedSum(rows, picks, weights, count, out, outOffset);
            return;
        }
        for (int column = 0; column < length; column += 2 * LANES) {
            // Vectors that would run past the end overlap their neighbours, and store the same sums again.
            int low = Math.min(column, length - LANES);
            int high = Math.min(column + LANES, length - LANES);
            FloatVector lowSum = FloatVector.zero(SPECIES);
            FloatVector highSum = lowSum;
            for (int i = 0; i < count; i++) {
                FloatVector weight = FloatVector.broadcast(SPECIES, weights[i]);
                lowSum = FloatVector.fromArray(SPECIES, rows.data(), picks[i] * length + low)
                        .fma(weight, lowSum);
                highSum = FloatVector.fromArray(SPECIES, rows.data(), picks[i] * length + high)
                        .fma(weight, highSum);
            }
            VECTOR.cast(lowSum).intoArray(out, outOffset + low);
            VECTOR.cast(highSum).intoArray(out, outOffset + high);
        }
    }

    @Override
    public float max(float[] values, int offset, int length) {
        if (length < LANES) {
            return PlainArithmetic.INSTANCE.max(values, offset, length);
        }
        // The last vector overlaps its neighbour, which does a maximum no harm.
        int last = length - LANES;
        FloatVector largest = FloatVector.fromArray(SPECIES, values, offset + last);
        for (int i = 0; i < last; i += LANES) {
            largest = FloatVector.fromArray(SPECIES, values, offset + i).max(largest);
        }
        return VECTOR.cast(largest).reduceLanes(VectorOperators.MAX);
    }

    @Override
    public int argmax(float[] values, int offset, int length) {
        float largest = max(values, offset, length);
        for (int i = 0; i < length; i++) {
            if (values[offset + i] == largest) {
                return i;
            }
        }
        return 0;
    }

    @Override
    public float exponentiate(float[] values, int offset, int length, float shift) {
        float[] lanes = LANE_SUMS.get();
        FloatVector sums = FloatVector.zero(SPECIES);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            // exp(v) = exp(v / 32)^32, by five terms of the series and five squarings. That is within 3e-6 of exp(v),
            // and needs no vector of integers to build a power of two.
            FloatVector v = FloatVector.fromArray(SPECIES, values, offset + i)
                    .sub(shift)
                    .max(LEAST_EXPONENT);
            FloatVector power = v.mul(0x1p-25f / 120).add(0x1p-20f / 24);
            power = power.mul(v).add(0x1p-15f / 6);
            power = power.mul(v).add(0x1p-10f / 2);
            power = power.mul(v).add(0x1p-5f);
            power = power.mul(v).add(1f);
            power = power.mul(power);
            power = power.mul(power);
            power = power.mul(power);
            power = power.mul(power);
            power = power.mul(power);
            VECTOR.cast(power).intoArray(values, offset + i);
            sums = power.add(sums);
        }
        VECTOR.cast(sums).intoArray(lanes, 0);
        return total(lanes) + PlainArithmetic.INSTANCE.exponentiate(values, offset + i, length - i, shift);
    }

    @Override
    public PackedMatrix pack(Matrix rows) {
        return new SimdPackedMatrix(rows);
    }

    @Override
    public BlockDiagonal packDiagonal(List<Matrix> blocks) {
        int length = 0;
        for (Matrix block : blocks) {
            length += block.rows();
        }
        return length < LANES ? new PlainBlockDiagonal(blocks) : new SimdBlockDiagonal(blocks, length);
    }

    @Override
    public Lanes lanes() {
        return new SimdLanes();
    }

    /**
     * Adds the lanes in a fixed order. The Vector API leaves the order of its own sum open, so that its rounding could
     * change when the JIT compiles the caller, and with it the outcome of a fit.
     */
    private static float total(float[] lanes) {
        float sum = 0;
        for (int i = 0; i < LANES; i += 4) {
            sum += (lanes[i] + lanes[i + 1]) + (lanes[i + 2] + lanes[i + 3]);
        }
        return sum;
    }
}
