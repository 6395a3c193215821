package org.tpopt.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.core.chart.Atlas;
import org.tpopt.core.detect.ScaledDetector;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.BlockDiagonal;
import org.tpopt.core.math.Lanes;
import org.tpopt.core.math.PackedMatrix;
import org.tpopt.core.math.Seeds;

/** A detector's stated cost, against the multiplications that it executes. */
class CostTest {
    private static final int LENGTH = 32;

    /** The fitted noise of 0 treats the same tables as those of a noiseless family. */
    @ParameterizedTest
    @CsvSource({
        "charts-budget-1.tpopt, 0.1, 0.1",
        "charts-budget-1.tpopt, 0.1, 3",
        "charts-budget-1.tpopt, 0, 0.1",
        "charts-sketch-1.tpopt, 0.1, 0.1",
        "charts-sketch-2.tpopt, 0.1, 0.1",
        "charts-sketch-2.tpopt, 0.1, 3",
        "charts-sketch-2.tpopt, 0, 0.1"
    })
    void theCostIsATightBound(String model, double fittedNoise, double noise) throws IOException {
        Counter counter = new Counter();
        Detector fitted =
                Atlas.load(ModelFile.decode(model, ModelTest.stored(model))).detector(counter);
        Detector detector = ScaledDetector.byNoise(fitted, fittedNoise, counter).apply(noise);
        long usual = mostExecuted(detector, counter, 0.7, noise);
        long loud = mostExecuted(detector, counter, 20, noise);
        long cost = detector.cost().multiplications();
        long worst = detector.worstCost().multiplications();
        assertThat(usual).isBetween(cost * 2 / 3, cost);
        assertThat(loud).isBetween(worst * 2 / 3, worst);
        assertThat(loud > cost).isEqualTo(fittedNoise > 0);
    }

    /** Over pulses of the given norm, in units of ten times the noise. */
    private static long mostExecuted(Detector detector, Counter counter, double norm, double noise) {
        SplittableRandom random = new SplittableRandom(1);
        long most = 0;
        for (int trial = 0; trial < 300; trial++) {
            float[] x = ModelTest.pulse(random.nextDouble(12, 20), 10 * noise * norm);
            Seeds.addNoise(random, noise, x, 0, LENGTH);
            counter.multiplications = 0;
            detector.detect(Matrix.wrap(1, LENGTH, x), Detections.of(1));
            most = Math.max(most, counter.multiplications);
        }
        return most;
    }

    /** Plain arithmetic that counts. The few multiplications of single numbers between these loops escape it. */
    private static final class Counter implements Arithmetic {
        private static final int PER_EXPONENTIAL = 10;

        private final Arithmetic plain = Arithmetic.plain();
        private long multiplications;

        @Override
        public float dot(float[] a, int aOffset, float[] b, int bOffset, int length) {
            multiplications += length;
            return plain.dot(a, aOffset, b, bOffset, length);
        }

        @Override
        public double energy(float[] x, int offset, int length) {
            multiplications += length;
            return plain.energy(x, offset, length);
        }

        @Override
        public void addScaled(float factor, float[] x, int xOffset, float[] y, int yOffset, int length) {
            multiplications += length;
            plain.addScaled(factor, x, xOffset, y, yOffset, length);
        }

        @Override
        public void weightedSum(Matrix rows, int[] picks, float[] weights, int count, float[] out, int outOffset) {
            multiplications += (long) count * rows.columns();
            plain.weightedSum(rows, picks, weights, count, out, outOffset);
        }

        @Override
        public float max(float[] values, int offset, int length) {
            return plain.max(values, offset, length);
        }

        @Override
        public int argmax(float[] values, int offset, int length) {
            return plain.argmax(values, offset, length);
        }

        @Override
        public float exponentiate(float[] values, int offset, int length, float shift) {
            multiplications += (long) PER_EXPONENTIAL * length;
            return plain.exponentiate(values, offset, length, shift);
        }

        @Override
        public PackedMatrix pack(Matrix matrix) {
            PackedMatrix packed = plain.pack(matrix);
            return new PackedMatrix(matrix.rows(), matrix.columns()) {
                @Override
                public void addProducts(float[] vectors, int[] starts, int count, float[] out, int[] outStarts) {
                    multiplications += (long) count * rows * length;
                    packed.addProducts(vectors, starts, count, out, outStarts);
                }
            };
        }

        @Override
        public BlockDiagonal packDiagonal(List<Matrix> blocks) {
            BlockDiagonal packed = plain.packDiagonal(blocks);
            return (vectors, vectorsOffset, count, out, outOffset) -> {
                blocks.forEach(block -> multiplications += (long) count * block.rows() * block.columns());
                packed.multiply(vectors, vectorsOffset, count, out, outOffset);
            };
        }

        @Override
        public Lanes lanes() {
            return plain.lanes();
        }
    }
}
