package org.tpopt.core.math;

import static org.tpopt.core.math.SimdArithmetic.LANES;
import static org.tpopt.core.math.SimdArithmetic.SPECIES;
import static org.tpopt.core.math.SimdArithmetic.VECTOR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import org.tpopt.api.Matrix;

/**
 * {@link BlockDiagonal} on the Vector API. The lanes hold consecutive inputs, so that eight outputs fill vectors of any
 * width. A partial sum gathers output j in the lower half of its lanes and output j + 4 in the upper, and the loads
 * advance by half a vector, so that both halves meet every input. The lanes of many partial sums are then added at
 * once.
 *
 * <p>The plainer layouts are slower at 512 bits: one output a lane takes twice as long, and one partial sum for each
 * output a fifth longer. Prefetching the next rows gains nothing, nor does adding several blocks' lanes together.
 */
final class SimdBlockDiagonal implements BlockDiagonal {
    private static final int HALF = LANES / 2;
    /** The partial sums of one input vector. Those of a tile's three stay within AVX2's sixteen registers. */
    private static final int SUMS = HEIGHT / 2;

    private static final int TILE = 3;
    /** Input vectors whose partial sums are added together. Their 48 outputs fill whole vectors at every width. */
    private static final int GROUP = 2 * TILE;

    /** A group's partial sums, with a margin at each end for the shifted loads of {@link #fold}. */
    private static final ThreadLocal<float[]> PARTIAL_SUMS = new PerThread((GROUP * SUMS + 2) * LANES);
    /** Where the folds leave each of a group's outputs. */
    private static final int[] PLACES = new int[GROUP * HEIGHT];
    /** From {@code shift * LANES}: negative in the lanes whose number has the bit {@code shift}. */
    private static final float[] UPPER_LANES = new float[HALF * LANES];

    static {
        int folded = GROUP * SUMS / HALF;
        for (int output = 0; output < PLACES.length; output++) {
            int sum = output / HEIGHT * SUMS + output % SUMS;
            PLACES[output] = (1 + sum % folded) * LANES + output % HEIGHT / SUMS * HALF + sum / folded;
        }
        for (int i = 0; i < UPPER_LANES.length; i++) {
            UPPER_LANES[i] = -(i / LANES & i % LANES);
        }
    }

    /**
     * One block.
     *
     * @param first the first input that it loads
     * @param coefficients for each load, a vector for each partial sum
     */
    private record PackedBlock(int first, float[] coefficients) {}

    /** Products at an end of the vector that no load reaches: it would run into the next, which may hold a NaN. */
    private record Leftover(int output, int first, float[] coefficients) {}

    private final PackedBlock[] blocks;
    private final Leftover[] leftovers;
    private final int length;

    /** The blocks cover {@code length} inputs in all, which is at least a vector's worth. */
    SimdBlockDiagonal(List<Matrix> matrices, int length) {
        this.length = length;
        blocks = new PackedBlock[matrices.size()];
        List<Leftover> unreached = new ArrayList<>();
        for (int b = 0, start = 0; b < blocks.length; start += matrices.get(b++).rows()) {
            blocks[b] = layOut(matrices.get(b), start, b * HEIGHT, unreached);
        }
        // Zeros matter only to pass on a NaN, and the loads do that if they reach the end.
        if (endOfLoads(blocks[blocks.length - 1]) == length) {
            unreached.removeIf(leftover -> Arrays.equals(leftover.coefficients, new float[HALF]));
        }
        leftovers = unreached.toArray(new Leftover[0]);
    }

    private static int endOfLoads(PackedBlock block) {
        return block.coefficients.length == 0 ? -1 : block.first + block.coefficients.length / HEIGHT + HALF;
    }

    private PackedBlock layOut(Matrix matrix, int start, int firstOutput, List<Leftover> unreached) {
        int end = start + matrix.rows();
        int first = Math.max(0, start - HALF);
        int loads = Math.max(0, Math.min((end - first + HALF - 1) / HALF, (length - first) / HALF - 1));
        float[] coefficients = new float[loads * SUMS * LANES];
        for (int j = 0; j < HEIGHT; j++) {
            // The inputs that pass through this output's half of the lanes.
            int lowest = first + j / SUMS * HALF;
            int from = Math.min(end, Math.max(start, lowest));
            int to = Math.max(from, Math.min(end, lowest + loads * HALF));
            for (int input = from; input < to; input++) {
                int place = input - lowest;
                coefficients[(place / HALF * SUMS + j % SUMS) * LANES + j / SUMS * HALF + place % HALF] =
                        matrix.get(input - start, j);
            }
            for (int input = start; input < from; input += HALF) {
                unreached.add(leftover(matrix, start, j, firstOutput, input, Math.min(from, input + HALF)));
            }
            for (int input = to; input < end; input += HALF) {
                unreached.add(leftover(matrix, start, j, firstOutput, input, Math.min(end, input + HALF)));
            }
        }
        return new PackedBlock(first, coefficients);
    }

    /** The inputs from {@code from} up to {@code to}, widened with zeros to half a vector's worth. */
    private Leftover leftover(Matrix matrix, int start, int j, int firstOutput, int from, int to) {
        int first = Math.min(from, length - HALF);
        float[] coefficients = new float[HALF];
        for (int input = from; input < to; input++) {
            coefficients[input - first] = matrix.get(input - start, j);
        }
        return new Leftover(firstOutput + j, first, coefficients);
    }

    @Override
    public void multiply(float[] vectors, int vectorsOffset, int count, float[] out, int outOffset) {
        float[] sums = PARTIAL_SUMS.get();
        int outputs = blocks.length * HEIGHT;
        for (int first = 0; first < count; first += GROUP) {
            int group = Math.min(GROUP, count - first);
            int at = vectorsOffset + first * length;
            int outAt = outOffset + first * outputs;
            for (int b = 0; b < blocks.length; b++) {
                multiplyBlock(blocks[b], vectors, at, group, sums);
                collect(sums, group, out, outAt + b * HEIGHT, outputs);
            }
            for (int v = 0; v < group; v++) {
                addLeftovers(vectors, at + v * length, out, outAt + v * outputs);
            }
        }
    }

    private void multiplyBlock(PackedBlock block, float[] vectors, int at, int group, float[] sums) {
        for (int v = 0; v < group; v += TILE) {
            // A tile that runs past the last vector repeats that one, into sums that are never read.
            int x0 = at + block.first + v * length;
            int x1 = x0 + Math.min(1, group - 1 - v) * length;
            int x2 = x0 + Math.min(2, group - 1 - v) * length;
            tile(vectors, x0, x1, x2, block.coefficients, sums, (1 + v * SUMS) * LANES);
        }
        for (int shift = HALF / 2; shift > 0; shift /= 2) {
            fold(sums, GROUP * HEIGHT * shift, shift);
        }
    }

    private static void collect(float[] sums, int group, float[] out, int at, int stride) {
        for (int v = 0; v < group; v++) {
            for (int j = 0; j < HEIGHT; j++) {
                out[at + v * stride + j] = sums[PLACES[v * HEIGHT + j]];
            }
        }
    }

    private void addLeftovers(float[] vector, int at, float[] out, int outAt) {
        for (Leftover leftover : leftovers) {
            float sum = 0;
            for (int i = 0; i < HALF; i++) {
                sum += leftover.coefficients[i] * vector[at + leftover.first + i];
            }
            out[outAt + leftover.output] += sum;
        }
    }

    static void tile(float[] x, int x0, int x1, int x2, float[] coefficients, float[] sums, int at) {
        FloatVector a0 = FloatVector.zero(SPECIES);
        FloatVector a1 = a0;
        FloatVector a2 = a0;
        FloatVector a3 = a0;
        FloatVector b0 = a0;
        FloatVector b1 = a0;
        FloatVector b2 = a0;
        FloatVector b3 = a0;
        FloatVector c0 = a0;
        FloatVector c1 = a0;
        FloatVector c2 = a0;
        FloatVector c3 = a0;
        int inputs = coefficients.length / HEIGHT;
        for (int i = 0; i < inputs; i += HALF) {
            FloatVector a = FloatVector.fromArray(SPECIES, x, x0 + i);
            FloatVector b = FloatVector.fromArray(SPECIES, x, x1 + i);
            FloatVector c = FloatVector.fromArray(SPECIES, x, x2 + i);
            FloatVector factor = FloatVector.fromArray(SPECIES, coefficients, i * HEIGHT);
            a0 = a.fma(factor, a0);
            b0 = b.fma(factor, b0);
            c0 = c.fma(factor, c0);
            factor = FloatVector.fromArray(SPECIES, coefficients, i * HEIGHT + LANES);
            a1 = a.fma(factor, a1);
            b1 = b.fma(factor, b1);
            c1 = c.fma(factor, c1);
            factor = FloatVector.fromArray(SPECIES, coefficients, i * HEIGHT + 2 * LANES);
            a2 = a.fma(factor, a2);
            b2 = b.fma(factor, b2);
            c2 = c.fma(factor, c2);
            factor = FloatVector.fromArray(SPECIES, coefficients, i * HEIGHT + 3 * LANES);
            a3 = a.fma(factor, a3);
            b3 = b.fma(factor, b3);
            c3 = c.fma(factor, c3);
        }
        VECTOR.cast(a0).intoArray(sums, at);
        VECTOR.cast(a1).intoArray(sums, at + LANES);
        VECTOR.cast(a2).intoArray(sums, at + 2 * LANES);
        VECTOR.cast(a3).intoArray(sums, at + 3 * LANES);
        VECTOR.cast(b0).intoArray(sums, at + 4 * LANES);
        VECTOR.cast(b1).intoArray(sums, at + 5 * LANES);
        VECTOR.cast(b2).intoArray(sums, at + 6 * LANES);
        VECTOR.cast(b3).intoArray(sums, at + 7 * LANES);
        VECTOR.cast(c0).intoArray(sums, at + 8 * LANES);
        VECTOR.cast(c1).intoArray(sums, at + 9 * LANES);
        VECTOR.cast(c2).intoArray(sums, at + 10 * LANES);
        VECTOR.cast(c3).intoArray(sums, at + 11 * LANES);
    }

    /**
     * Halves the partial sums, from {@code 2 * half} floats. Each vector a of the first half and b of the second become
     * one, whose lane l is a[l] + a[l + shift] where l lacks the bit {@code shift}, and b[l] + b[l - shift] where it
     * has.
     */
    static void fold(float[] sums, int half, int shift) {
        VectorMask<Float> upper =
                FloatVector.fromArray(SPECIES, UPPER_LANES, shift * LANES).lt(FloatVector.zero(SPECIES));
        for (int i = LANES; i <= half; i += LANES) {
            FloatVector a =
                    FloatVector.fromArray(SPECIES, sums, i).add(FloatVector.fromArray(SPECIES, sums, i + shift));
            FloatVector b = FloatVector.fromArray(SPECIES, sums, i + half)
                    .add(FloatVector.fromArray(SPECIES, sums, i + half - shift));
            VECTOR.cast(a.blend(b, upper)).intoArray(sums, i);
        }
    }
}
