package org.tpopt.scan.network.follow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The closed form against a sum over random ratios, with harmonics that are short vectors and far from orthogonal. */
class HarmonicMatchTest {
    private static final int LENGTH = 6;
    private final SplittableRandom random = new SplittableRandom(4);

    /** An instrument's harmonics and data, as plain complex vectors. The noise has a mean square of 2 in each. */
    private record Seen(double[][] harmonics, double[] data) {
        HarmonicMatch match() {
            double norm = Math.sqrt(dot(harmonics[0], harmonics[0])[0]);
            double[] snrs = Stream.of(harmonics)
                    .flatMapToDouble(h -> Arrays.stream(dot(h, data)))
                    .map(v -> v / norm)
                    .toArray();
            double[][] gram = Stream.of(harmonics)
                    .map(one -> Stream.of(harmonics)
                            .flatMapToDouble(other -> Arrays.stream(dot(one, other)))
                            .toArray())
                    .toArray(double[][]::new);
            return HarmonicMatch.of(snrs, gram);
        }

        /** By how much the squared residual falls, over 2, if the other harmonics join the dominant one's best fit. */
        double logRatio(double[] ratios) {
            double[] others = new double[2 * LENGTH];
            for (int j = 1; j < harmonics.length; j++) {
                add(others, ratios[2 * j - 2], ratios[2 * j - 1], harmonics[j]);
            }
            double energy = dot(harmonics[0], harmonics[0])[0];
            double[] along = dot(harmonics[0], others);
            add(others, -along[0] / energy, -along[1] / energy, harmonics[0]);
            double[] size = dot(harmonics[0], data);
            double[] left = data.clone();
            add(left, -size[0] / energy, -size[1] / energy, others);
            return (dot(data, data)[0] - dot(left, left)[0]) / 2;
        }
    }

    @Test
    void theGainOfTwoInstrumentsIsTheMeanLikelihoodRatioOverThePrior() {
        List<Seen> both = List.of(seen(3), seen(2));
        int draws = 400_000;
        double sum = 0;
        double[] mean = new double[4];
        for (int i = 0; i < draws; i++) {
            double[] ratios = gaussians(4, Math.sqrt(0.5));
            double ratio = Math.exp(both.get(0).logRatio(ratios) + both.get(1).logRatio(ratios));
            sum += ratio;
            Arrays.setAll(mean, k -> mean[k] + ratio * ratios[k]);
        }

        HarmonicMatch.Marginal marginal =
                both.get(0).match().plus(both.get(1).match()).marginal();

        assertThat(Math.abs(marginal.gain())).isGreaterThan(0.5);
        assertThat(marginal.gain()).isCloseTo(Math.log(sum / draws), within(0.03));
        for (int k = 0; k < mean.length; k++) {
            assertThat(marginal.ratios()[k]).isCloseTo(mean[k] / sum, within(0.02));
        }
    }

    @Test
    void noiseGainsNothingOnAverage() {
        double[][] harmonics = harmonics(0.1);
        double mean = IntStream.range(0, 100_000)
                .mapToDouble(i -> {
                    double[] data = gaussians(2 * LENGTH, 1);
                    add(data, 1, 0, harmonics[0]);
                    return Math.exp(new Seen(harmonics, data).match().marginal().gain());
                })
                .average()
                .orElseThrow();

        assertThat(mean).isCloseTo(1, within(0.03));
    }

    @Test
    void aLoudSignalGetsItsWholeSnr() {
        double[][] harmonics = harmonics(0.4);
        double[] data = new double[2 * LENGTH];
        add(data, 30, 20, harmonics[0]);
        add(data, -50, 20, harmonics[1]);
        add(data, 5, 30, harmonics[2]);
        HarmonicMatch match = new Seen(harmonics, data).match();
        double whole = Math.sqrt(dot(data, data)[0]);

        assertThat(Math.sqrt(match.squaredSnr())).isLessThan(0.95 * whole);
        assertThat(match.marginal().snr()).isCloseTo(whole, within(0.002 * whole));
    }

    private Seen seen(double size) {
        double[][] harmonics = harmonics(0.15);
        double[] data = gaussians(2 * LENGTH, 1);
        add(data, size / 2, -size / 3, harmonics[0]);
        add(data, 2 * size, 2 * size, harmonics[1]);
        return new Seen(harmonics, data);
    }

    private double[][] harmonics(double size) {
        return new double[][] {gaussians(2 * LENGTH, 1), gaussians(2 * LENGTH, size), gaussians(2 * LENGTH, size)};
    }

    private double[] gaussians(int count, double deviation) {
        return DoubleStream.generate(() -> deviation * random.nextGaussian())
                .limit(count)
                .toArray();
    }

    /** The sum of one's conjugate times the other. */
    private static double[] dot(double[] one, double[] other) {
        double[] sum = new double[2];
        for (int i = 0; i < one.length; i += 2) {
            sum[0] += one[i] * other[i] + one[i + 1] * other[i + 1];
            sum[1] += one[i] * other[i + 1] - one[i + 1] * other[i];
        }
        return sum;
    }

    private static void add(double[] sum, double re, double im, double[] vector) {
        for (int i = 0; i < sum.length; i += 2) {
            sum[i] += re * vector[i] - im * vector[i + 1];
            sum[i + 1] += re * vector[i + 1] + im * vector[i];
        }
    }
}
