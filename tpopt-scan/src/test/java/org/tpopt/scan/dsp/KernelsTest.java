package org.tpopt.scan.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jtransforms.utils.CommonUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Scans;

class KernelsTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 32, 64, 256, 512, 1024, 2048, 4096})
    void correlationIsTheDirectSum(int size) {
        float[] spectra = noise((size + 3) * Lanes.POINT);
        float[] filter = noise(2 * size);
        float[] out = new float[size * Lanes.POINT];
        LaneFft.of(size).correlate(Arithmetic.of(Scans.ENGINE).lanes(), spectra, 3, filter, out);
        for (int trial = 0; trial < 20; trial++) {
            int m = random.nextInt(size);
            int lane = random.nextInt(Lanes.WIDTH);
            double re = 0;
            double im = 0;
            for (int k = 0; k < size; k++) {
                double a = spectra[(k + 3) * Lanes.POINT + lane];
                double b = spectra[(k + 3) * Lanes.POINT + Lanes.WIDTH + lane];
                double modulus = Math.hypot(a, b) * Math.hypot(filter[2 * k], filter[2 * k + 1]);
                double angle =
                        Math.atan2(b, a) - Math.atan2(filter[2 * k + 1], filter[2 * k]) + 2 * Math.PI * k * m / size;
                re += modulus * Math.cos(angle);
                im += modulus * Math.sin(angle);
            }
            assertThat((double) out[m * Lanes.POINT + lane]).isCloseTo(re, within(1e-3));
            assertThat((double) out[m * Lanes.POINT + Lanes.WIDTH + lane]).isCloseTo(im, within(1e-3));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 512, 1024, 2048, 4096, 1 << 15, 1 << 18})
    void theRealTransformIsTheDirectSumAndLeavesItsLibraryAlone(int size) {
        double[] samples = random.doubles(size, -1, 1).toArray();
        double[] spectrum = samples.clone();

        RealFft.forward(spectrum);

        for (int k : new int[] {0, 1, random.nextInt(size / 2), size / 2 - 1}) {
            IntToDoubleFunction angle = i -> -2 * Math.PI * ((long) i * k % size) / size;
            assertThat(spectrum[2 * k])
                    .isCloseTo(
                            IntStream.range(0, size)
                                    .mapToDouble(i -> samples[i] * Math.cos(angle.applyAsDouble(i)))
                                    .sum(),
                            within(1e-9));
            assertThat(spectrum[2 * k + 1])
                    .isCloseTo(
                            IntStream.range(0, size)
                                    .mapToDouble(i -> samples[i] * Math.sin(angle.applyAsDouble(i)))
                                    .sum(),
                            within(1e-9));
        }
        RealFft.inverse(spectrum);
        // What is lost is the Nyquist bin, whose wave alternates in sign.
        double lost = samples[0] - spectrum[0];
        assertThat(IntStream.range(0, size))
                .allMatch(i -> Math.abs(samples[i] - spectrum[i] - (i % 2 == 0 ? lost : -lost)) < 1e-12);
        assertThat(CommonUtils.getThreadsBeginN_1D_FFT_2Threads())
                .as("the library's default")
                .isEqualTo(8192);
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("pool-"));
    }

    @ParameterizedTest
    @ValueSource(ints = {256, 512, 1 << 13, 1 << 14, 1 << 19})
    void theLongTransformsAreThoseInDoublePrecision(int size) {
        LongFft transform = new LongFft(Arithmetic.of(Scans.ENGINE).lanes(), size);
        float[] samples = noise(2 * size);
        double[] expected =
                IntStream.range(0, samples.length).mapToDouble(i -> samples[i]).toArray();
        RealFft.forward(expected);

        transform.forwardReal(samples);

        assertThat(IntStream.range(0, samples.length))
                .allMatch(i -> Math.abs(samples[i] - expected[i]) < 1e-5 * Math.sqrt(size));

        float[] filter = noise(2 * size);
        float[][] spectrum = transform.matrix();
        float[][] arranged = transform.matrix();
        transform.arrange(samples, spectrum);
        transform.arrange(filter, arranged);
        float[] series = new float[2 * size];
        transform.correlate(spectrum, arranged, series);
        double[] product = new double[2 * size];
        for (int i = 0; i < product.length; i += 2) {
            product[i] = expected[i] * filter[i] + expected[i + 1] * filter[i + 1];
            product[i + 1] = expected[i + 1] * filter[i] - expected[i] * filter[i + 1];
        }
        for (int m : new int[] {0, 1, random.nextInt(size), size - 1}) {
            double[] sum = seriesAt(product, m, size);
            assertThat(Math.hypot(series[2 * m] - sum[0], series[2 * m + 1] - sum[1]))
                    .isLessThan(1e-4 * size);
        }
    }

    /** The band is full, and its power falls as a chirp's does. Midway, the samples lack a quarter of the peak. */
    @ParameterizedTest
    @ValueSource(doubles = {100, 100.2, 100.5, 100.7, 511.6})
    void aPeakIsFoundBetweenSamples(double place) {
        int size = 512;
        int lane = Lanes.WIDTH - 1;
        double[] powers = IntStream.range(0, size)
                .mapToDouble(k -> (k + 10) * Math.exp(-k / 100.0))
                .toArray();
        double height = Arrays.stream(powers).sum();
        float[] spectra = new float[(size + 3) * Lanes.POINT];
        float[] filter = new float[2 * size];
        for (int k = 0; k < size; k++) {
            spectra[(k + 3) * Lanes.POINT + lane] = (float) Math.cos(2 * Math.PI * k * place / size);
            spectra[(k + 3) * Lanes.POINT + Lanes.WIDTH + lane] = (float) -Math.sin(2 * Math.PI * k * place / size);
            filter[2 * k] = (float) powers[k];
        }
        AlignedCorrelator series =
                new AlignedCorrelator(Arithmetic.of(Scans.ENGINE).lanes(), size);
        series.align();
        series.load(spectra);
        series.select(3, size);
        series.correlate(LaneFft.of(size).reordered(filter));

        PeakInterpolator.InterpolatedPeak peak =
                new PeakInterpolator(powers, size).near(series, (int) Math.round(place), lane);

        assertThat(peak.place()).isCloseTo(place, within(0.05));
        assertThat(peak.height() / height).isBetween(0.97, 1.005);
    }

    private static double[] seriesAt(double[] spectrum, int m, int size) {
        double[] sum = new double[2];
        for (int k = 0; k < size; k++) {
            double angle = 2 * Math.PI * ((long) k * m % size) / size;
            sum[0] += spectrum[2 * k] * Math.cos(angle) - spectrum[2 * k + 1] * Math.sin(angle);
            sum[1] += spectrum[2 * k] * Math.sin(angle) + spectrum[2 * k + 1] * Math.cos(angle);
        }
        return sum;
    }

    @Test
    void toeplitzInverseTimesTheMatrixIsTheIdentity() {
        int n = 12;
        double[] column = new double[2 * n];
        for (int line = 0; line < 40; line++) {
            double angle = random.nextDouble(4);
            for (int k = 0; k < n; k++) {
                column[2 * k] += Math.cos(k * angle) / 40;
                column[2 * k + 1] += Math.sin(k * angle) / 40;
            }
        }
        column[0] += 0.01;
        float[] inverse = Toeplitz.invert(column);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double re = 0;
                double im = 0;
                for (int k = 0; k < n; k++) {
                    double a = column[2 * Math.abs(i - k)];
                    double b = Integer.signum(i - k) * column[2 * Math.abs(i - k) + 1];
                    re += a * inverse[2 * (j * n + k)] - b * inverse[2 * (j * n + k) + 1];
                    im += a * inverse[2 * (j * n + k) + 1] + b * inverse[2 * (j * n + k)];
                }
                assertThat(Math.hypot(re - (i == j ? 1 : 0), im)).isLessThan(1e-4);
            }
        }
    }

    @Test
    void selectionAgreesWithSorting() {
        for (int count = 1; count < 40; count++) {
            double[] values = random.ints(count, 0, 12).asDoubleStream().toArray();
            int rank = random.nextInt(count);
            double expected = Arrays.stream(values).sorted().toArray()[rank];
            assertThat(Quantiles.select(values, count, rank)).isEqualTo(expected);
        }
    }

    private float[] noise(int count) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }
}
