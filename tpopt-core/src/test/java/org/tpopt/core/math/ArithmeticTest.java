package org.tpopt.core.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.tpopt.api.Matrix;
import org.tpopt.core.Engine;

/**
 * Both paths against sums in double precision, at lengths around every vector width. Forcing SIMD proves that it ran.
 * The build runs this again with narrower vectors.
 */
@ParameterizedClass
@EnumSource(names = {"SIMD", "SCALAR"})
class ArithmeticTest {
    private static final int[] LENGTHS = {1, 3, 7, 8, 9, 15, 17, 31, 33, 63, 64, 65, 129, 300, 517};

    private final SplittableRandom random = new SplittableRandom(1);
    private final Engine.Mode mode;
    private final Engine engine;
    private final Arithmetic arithmetic;

    ArithmeticTest(Engine.Mode mode) {
        this.mode = mode;
        engine = Engine.create(2, mode);
        arithmetic = Arithmetic.of(engine);
    }

    @AfterEach
    void close() {
        engine.close();
    }

    @Test
    void theModeChoosesTheClasses() {
        boolean simd = mode == Engine.Mode.SIMD;
        assertThat(arithmetic).isInstanceOf(simd ? SimdArithmetic.class : PlainArithmetic.class);
        assertThat(arithmetic.lanes()).isInstanceOf(simd ? SimdLanes.class : PlainLanes.class);
        assertThat(Lanes.WIDTH * Float.SIZE).isLessThanOrEqualTo(Integer.getInteger("tpopt.test.bits", 512));
    }

    @Test
    void dotAndAddScaled() {
        for (int length : LENGTHS) {
            float[] a = gaussian(length + 3);
            float[] b = gaussian(length + 6);
            assertThat((double) arithmetic.dot(a, 3, b, 5, length)).isCloseTo(dot(a, 3, b, 5, 1, length), within(1e-4));
            assertThat(arithmetic.energy(a, 3, length)).isCloseTo(dot(a, 3, a, 3, 1, length), within(1e-9));
            float[] expected = b.clone();
            for (int i = 0; i < length; i++) {
                expected[5 + i] += 0.3f * a[3 + i];
            }
            arithmetic.addScaled(0.3f, a, 3, b, 5, length);
            assertThat(b).containsExactly(expected, within(1e-6f));
        }
    }

    @Test
    void argmaxFindsTheFirstLargestAnywhere() {
        for (int length : LENGTHS) {
            for (int place = 0; place < length; place++) {
                float[] values = gaussian(length + 2);
                values[0] = 99;
                values[length + 1] = 99;
                values[1 + place] = 50;
                values[length] = 50;
                assertThat(arithmetic.argmax(values, 1, length)).isEqualTo(place);
                assertThat(arithmetic.max(values, 1, length)).isEqualTo(50);
                values[1 + place] = Float.NaN;
                assertThat(arithmetic.max(values, 1, length)).isNaN();
                assertThat(arithmetic.argmax(values, 1, length)).isZero();
            }
        }
    }

    @Test
    void exponentiateMatchesExp() {
        for (int length : LENGTHS) {
            float[] values = new float[length];
            float[] expected = new float[length];
            double sum = 0;
            for (int i = 0; i < length; i++) {
                values[i] = i == 2 ? -1e30f : (float) (7 - 30 * Math.pow(random.nextDouble(), 3));
                expected[i] = (float) Math.exp(values[i] - 7.0);
                sum += expected[i];
            }
            assertThat((double) arithmetic.exponentiate(values, 0, length, 7)).isCloseTo(sum, within(1e-5 * sum));
            assertThat(values).containsExactly(expected, within(5e-6f));
        }
    }

    @Test
    void matrixProducts() {
        for (int trial = 0; trial < 30; trial++) {
            int m = random.nextInt(1, 110);
            int n = random.nextInt(1, 40);
            int k = LENGTHS[trial % LENGTHS.length];
            Matrix a = Matrix.wrap(m, k, gaussian(m * k));
            Matrix b = Matrix.wrap(n, k, gaussian(n * k));
            float[] expected = new float[m * n];
            for (int i = 0; i < m * n; i++) {
                expected[i] = (float) dot(a.data(), i / n * k, b.data(), i % n * k, 1, k);
            }
            Matrix product = engine.multiplyTransposed(a, b);
            assertThat(product.data()).containsExactly(expected, within(2e-4f));
            assertThat(engine.multiply(a.slice(m - 1, m), b.transpose()).data()).isEqualTo(product.row(m - 1));
        }
    }

    @Test
    void productsOfScatteredVectorsAreAddedInPlace() {
        for (int rows : LENGTHS) {
            int length = random.nextInt(1, 300);
            int count = random.nextInt(1, 15);
            Matrix matrix = Matrix.wrap(rows, length, gaussian(rows * length));
            float[] vectors = gaussian(length + 50);
            int[] starts = random.ints(count, 0, 50).toArray();
            int[] outStarts = new int[count];
            float[] out = gaussian(count * (rows + 1));
            float[] expected = out.clone();
            for (int v = 0; v < count; v++) {
                outStarts[v] = (count - 1 - v) * (rows + 1);
                for (int row = 0; row < rows; row++) {
                    expected[outStarts[v] + row] +=
                            (float) dot(vectors, starts[v], matrix.data(), row * length, 1, length);
                }
            }
            arithmetic.pack(matrix).addProducts(vectors, starts, count, out, outStarts);
            assertThat(out).containsExactly(expected, within(2e-4f));
        }
    }

    @Test
    void weightedSums() {
        for (int length : LENGTHS) {
            Matrix rows = Matrix.wrap(5, length, gaussian(5 * length));
            float[] out = gaussian(length + 2);
            float[] expected = out.clone();
            for (int i = 0; i < length; i++) {
                expected[1 + i] = 0.5f * rows.get(4, i) - 2 * rows.get(1, i);
            }
            arithmetic.weightedSum(rows, new int[] {4, 1, 0}, new float[] {0.5f, -2, 9}, 2, out, 1);
            assertThat(out).containsExactly(expected, within(1e-5f));
        }
    }

    @Test
    void blockDiagonalProductsKeepANanToItsOwnVector() {
        for (int trial = 0; trial < 300; trial++) {
            List<Matrix> blocks = new ArrayList<>();
            for (int left = random.nextInt(1, 5); left > 0; left--) {
                int inputs = random.nextInt(1, 2 << random.nextInt(7));
                float[] values = random.nextInt(4) == 0 ? new float[inputs * 8] : gaussian(inputs * 8);
                blocks.add(Matrix.wrap(inputs, 8, values));
            }
            int length = blocks.stream().mapToInt(Matrix::rows).sum();
            int count = random.nextInt(1, 15);
            int outputs = 8 * blocks.size();
            float[] x = gaussian(1 + count * length);
            int spoilt = random.nextInt(count);
            x[1 + spoilt * length + random.nextInt(length)] = Float.NaN;
            float[] out = new float[1 + count * outputs];
            arithmetic.packDiagonal(blocks).multiply(x, 1, count, out, 1);
            for (int v = 0; v < count; v++) {
                float[] result = Arrays.copyOfRange(out, 1 + v * outputs, 1 + (v + 1) * outputs);
                if (v == spoilt) {
                    assertThat(arithmetic.energy(result, 0, outputs)).isNaN();
                } else {
                    assertThat(result).containsExactly(product(blocks, x, 1 + v * length), within(1e-4f));
                }
            }
        }
    }

    @Test
    void complexLoopsRoundExactlyAsPlainJavaDoes() {
        assertThat(complexLoops(arithmetic.lanes())).isEqualTo(complexLoops(new PlainLanes()));
    }

    private static float[] complexLoops(Lanes lanes) {
        float[] in = new float[130 * Lanes.POINT];
        Seeds.addNoise(new SplittableRandom(3), 1, in, 0, in.length);
        float[] out = new float[in.length];
        lanes.firstPass(in, 3, Arrays.copyOf(in, 2 * 128), out, 2);
        lanes.joinTwo(out, 2, 128, 8, in);
        lanes.joinEight(out, 2, 128, 16, in);
        lanes.timesConjugate(out, in, out);
        lanes.addProducts(in, Arrays.copyOf(in, 2 * 20), out);
        float[] sum = new float[Lanes.POINT];
        lanes.sumOfProducts(out, in, 5, 12, in, sum);
        System.arraycopy(sum, 0, in, 0, sum.length);
        lanes.sumsBothWays(out, Arrays.copyOf(in, 2 * 9), in);
        lanes.innerProducts(in, 2, 3, in, 1, out);
        out[out.length - 1] = lanes.nextAbove(in, 2, 1, 32, 7);
        return out;
    }

    private static float[] product(List<Matrix> blocks, float[] x, int at) {
        float[] product = new float[8 * blocks.size()];
        for (int b = 0, from = at; b < blocks.size(); from += blocks.get(b++).rows()) {
            for (int j = 0; j < 8; j++) {
                product[8 * b + j] = (float)
                        dot(x, from, blocks.get(b).data(), j, 8, blocks.get(b).rows());
            }
        }
        return product;
    }

    @Test
    void nestedLoopsRunEveryTaskOnce() {
        int[] runs = new int[35];
        engine.forEach(5, i -> engine.forEach(7, j -> runs[7 * i + j]++));
        assertThat(Arrays.stream(runs)).containsOnly(1);
    }

    private float[] gaussian(int length) {
        float[] values = new float[length];
        Seeds.addNoise(random, 1, values, 0, length);
        return values;
    }

    private static double dot(float[] a, int aAt, float[] b, int bAt, int bStride, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += (double) a[aAt + i] * b[bAt + i * bStride];
        }
        return sum;
    }
}
