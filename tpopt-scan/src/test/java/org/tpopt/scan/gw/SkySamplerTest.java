package org.tpopt.scan.gw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tpopt.scan.gw.SourceModel.SiteResponse;
import org.tpopt.scan.gw.SourceSnrs.SiteSnrs;

public class SkySamplerTest {
    private static final double TIME = 1e9;
    private static final double STEP = 0.00025;
    private static final double PEAK_SECONDS = 0.003;
    private static final int BINARIES = 576;
    private static final int RUNS = 8;
    private static final double HEAVIER_MASS = 30;

    /** A real SNR that falls off as a Gaussian about some time. */
    private record GaussianPeak(double snr, double time) {
        double at(double other) {
            return snr * Math.exp(-Math.pow((other - time) / PEAK_SECONDS, 2) / 2);
        }

        SiteSnrs series() {
            float[] values = new float[2 * 161];
            for (int i = 0; 2 * i < values.length; i++) {
                values[2 * i] = (float) at((i - 80) * STEP);
            }
            return new SiteSnrs(-80 * STEP, STEP, values, 10_000);
        }
    }

    /** Weighted means of some features of a source. */
    private static final class Means {
        private final double[] sums = new double[3];
        private double total;

        void add(double weight, double latitude, double longitude, double cosine) {
            SiteResponse first = Observatory.H1.response(latitude, longitude, 0);
            SiteResponse second = Observatory.L1.response(latitude, longitude, 0);
            total += weight;
            sums[0] += weight * (second.delay() - first.delay()) / Observatory.H1.travel(Observatory.L1);
            sums[1] += weight * Math.hypot(second.plus(), second.cross());
            sums[2] += weight * Math.abs(cosine);
        }

        double[] values() {
            return new double[] {sums[0] / total, sums[1] / total, sums[2] / total};
        }
    }

    @Test
    void aSignalThatOneSiteHardlySeesIsPlacedAsByBruteForce() {
        GaussianPeak first = new GaussianPeak(10, 0);
        GaussianPeak second = new GaussianPeak(2, 0.004);
        Means sampled = new Means();
        for (int seed = 0; seed < RUNS; seed++) {
            SourcePosterior posterior =
                    sample(seed, List.of(0.0), first, second).orElseThrow();
            double[] ra = posterior.column("ra");
            double[] dec = posterior.column("dec");
            double[] inclination = posterior.column("inclination");
            for (int i = 0; i < ra.length; i++) {
                sampled.add(1, dec[i], ra[i] - GpsTime.siderealAngle(TIME), Math.cos(inclination[i]));
            }
        }

        assertThat(sampled.values()).containsExactly(bruteForce(first, second).values(), within(0.03));
    }

    @Test
    void aLoudSignalThatOneSiteLacksHasEnoughSamples() {
        assertThat(sample(0, List.of(0.0), new GaussianPeak(50, 0), new GaussianPeak(2, 0.015))
                        .orElseThrow()
                        .effectiveSamples())
                .isGreaterThan(SourcePosterior.FEW_SAMPLES);
    }

    @Test
    void peaksFurtherApartThanLightTravelsHaveNoPosterior() {
        assertThat(sample(0, List.of(0.0), new GaussianPeak(12, -0.012), new GaussianPeak(10, 0.012)))
                .isEmpty();
    }

    @Test
    void oneSiteSeesSourcesByTheCubeOfItsResponse() {
        SourcePosterior posterior =
                sample(0, List.of(0.0), new GaussianPeak(10, 0)).orElseThrow();
        // Schutz's (2011) density of inclinations, (1 + 6 c^2 + c^4)^(3/2), gives |c| a mean of 0.74.
        assertThat(Arrays.stream(posterior.column("inclination"))
                        .map(angle -> Math.abs(Math.cos(angle)))
                        .average()
                        .orElseThrow())
                .isCloseTo(0.74, within(0.03));
    }

    /** The chain would have had the second binary less often, had it not overrated its likelihood. */
    @Test
    void theChainsOwnLikelihoodIsDividedOut() {
        SourcePosterior posterior =
                sample(0, List.of(0.0, Math.log(3)), new GaussianPeak(10, 0)).orElseThrow();

        assertThat(Arrays.stream(posterior.column("mass1")).average().orElseThrow())
                .isCloseTo(HEAVIER_MASS + 0.25, within(0.05));
    }

    /** The chain holds a binary for each of its likelihoods, in equal numbers, each a solar mass heavier than the last. */
    private static Optional<SourcePosterior> sample(int seed, List<Double> logLikelihoods, GaussianPeak... peaks) {
        List<BinaryChain.Walker> walkers = IntStream.range(0, BINARIES)
                .map(i -> i % logLikelihoods.size())
                .mapToObj(k -> new BinaryChain.Walker(
                        Binary.of(HEAVIER_MASS + k, 20, 0, 0).variables(), 0, logLikelihoods.get(k)))
                .toList();
        return new SkySampler(List.of("H1", "L1").subList(0, peaks.length), TIME, new SplittableRandom(seed))
                .sample(
                        new BinaryChain.Chain(walkers, BINARIES),
                        false,
                        Collections.nCopies(
                                BINARIES,
                                Arrays.stream(peaks).map(GaussianPeak::series).toList()));
    }

    /** Draws sources from the prior, and weighs each by its likelihood. */
    private static Means bruteForce(GaussianPeak first, GaussianPeak second) {
        SplittableRandom random = new SplittableRandom(0);
        Means means = new Means();
        for (int i = 0; i < 2_000_000; i++) {
            double latitude = Math.asin(random.nextDouble(-1, 1));
            double longitude = random.nextDouble(2 * Math.PI);
            double polarisation = random.nextDouble(Math.PI);
            double c = random.nextDouble(-1, 1);
            double time = random.nextDouble(-0.001, 0.001);
            SiteResponse f = Observatory.H1.response(latitude, longitude, polarisation);
            SiteResponse g = Observatory.L1.response(latitude, longitude, polarisation);
            double z1 = first.at(time);
            double z2 = second.at(time + g.delay() - f.delay());
            double plus = (1 + c * c) / 2;
            double b = plus * plus * (f.plus() * f.plus() + g.plus() * g.plus())
                    + c * c * (f.cross() * f.cross() + g.cross() * g.cross());
            double y = Math.hypot(plus * (z1 * f.plus() + z2 * g.plus()), c * (z1 * f.cross() + z2 * g.cross()))
                    / Math.sqrt(b);
            double weight = b * Math.sqrt(b) * SourceModel.overDistance(y * y) * Math.exp(y * y / 2);
            if (y > 8) {
                means.add(weight, latitude, longitude, c);
            }
        }
        return means;
    }
}
