package org.tpopt.core.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.tpopt.api.Matrix;
import org.tpopt.core.Engine;

/** Both paths against sums in double precision, at lengths around every vector width. Forcing SIMD proves it ran. */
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
        assertThat(Octets.of(engine)).isInstanceOf(simd ? SimdOctets.class : PlainOctets.class);
    }

    @Test
    void dotAndAddScaled() {
        for (int length : LENGTHS) {
            float[] a = gaussian(length + 3);
            float[] b = gaussian(length + 6);
            assertThat((double) arithmetic.dot(a, 3, b, 5, length)).isCloseTo(dot(a, 3, b, 5, 1, length), within(1e-4));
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
    void octets() {
        Octets octets = Octets.of(engine);
        for (int inputs : LENGTHS) {
            for (int outputs : new int[] {8, 24, 32, 72}) {
                float[] table = gaussian(inputs * outputs);
                float[] x = gaussian(inputs + 2);
                float[] out = new float[outputs + 1];
                octets.combine(table, inputs, outputs, x, 2, out, 1);
                for (int j = 0; j < outputs; j++) {
                    assertThat((double) out[1 + j]).isCloseTo(dot(x, 2, table, j, outputs, inputs), within(2e-4));
                }
            }
            int rows = 1 + inputs % 14;
            float[] table = gaussian(inputs * 8);
            float[] x = gaussian(rows * (inputs + 1));
            float[] out = new float[rows * 9];
            float[] expected = out.clone();
            for (int i = 0; i < rows * 8; i++) {
                expected[1 + i / 8 * 9 + i % 8] = (float) dot(x, 1 + i / 8 * (inputs + 1), table, i % 8, 8, inputs);
            }
            octets.combineRows(table, rows, x, 1, inputs + 1, out, 1, 9);
            assertThat(out).containsExactly(expected, within(2e-4f));
        }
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
