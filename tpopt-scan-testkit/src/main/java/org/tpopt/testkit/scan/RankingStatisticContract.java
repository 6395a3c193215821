package org.tpopt.testkit.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tpopt.scan.spi.Coincidence;
import org.tpopt.scan.spi.Measurement;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.testkit.ProviderContract;

/** The tests that every {@link RankingStatistic} passes. */
public abstract class RankingStatisticContract extends ProviderContract<RankingStatistic> {
    private static final double[] SNRS = {3, 5, 8, 20, 100, 1e4};
    private static final double[] CHI_SQUAREDS = {0, 0.5, 1, 2, 50, 1e6};

    private record MadeMeasurement(
            String instrument,
            double time,
            double snr,
            double phase,
            double reducedChiSquared,
            double sigmaSquared,
            Map<String, Double> parameters)
            implements Measurement {}

    private record MadeCoincidence(List<Measurement> measurements, double match) implements Coincidence {}

    protected RankingStatisticContract() {
        super(RankingStatistic.class);
    }

    /** The parameters of a template that it does not disfavour; by default those of a merger in the default model. */
    protected Map<String, Double> parameters() {
        return Map.of("mass1", 35.0, "mass2", 30.0, "spin1z", 0.0, "spin2z", 0.0);
    }

    @Test
    void ranksAGoodFitNearTheThresholdOnTheScaleOfItsSnr() {
        for (double snr : new double[] {5, 6, 8}) {
            assertThat(ranker().rank(measure("H1", snr, 1))).isBetween(0.8 * snr, 2 * snr);
        }
    }

    @Test
    void isFiniteAndNeverFallsAsTheSnrRises() {
        RankingStatistic.Ranker ranker = ranker();
        for (double chiSquared : CHI_SQUAREDS) {
            assertRising(snr -> ranker.rank(measure("H1", snr, chiSquared)));
            assertRising(snr -> ranker.rank(new MadeCoincidence(List.of(measure("H1", snr, chiSquared)), 1)));
            assertRising(snr -> ranker.rank(pair(measure("H1", snr, chiSquared), measure("L1", 0.5, 1), 1)));
            for (double match : new double[] {0.5, 1}) {
                assertRising(snr -> ranker.rank(pair(measure("H1", snr, chiSquared), measure("L1", 6, 1), match)));
            }
        }
    }

    @Test
    void doesNotDependOnTheOrderOfAPair() {
        Measurement first = measure("H1", 9, 1.5);
        Measurement second = measure("L1", 6, 1);

        assertThat(ranker().rank(pair(first, second, 0.8)))
                .isCloseTo(ranker().rank(pair(second, first, 0.8)), within(1e-9));
    }

    @Test
    void givesTheSameInAnyOrderAndOnManyThreads() {
        List<Measurement> many = IntStream.range(0, 2000)
                .mapToObj(i -> measure("H1", 5 + i % 17, 0.3 * (i % 11)))
                .toList();
        RankingStatistic.Ranker shared = ranker();

        assertThat(many.parallelStream().map(shared::rank).toList())
                .isEqualTo(many.stream().map(one -> ranker().rank(one)).toList());
    }

    private static void assertRising(DoubleUnaryOperator rank) {
        double[] ranks = Arrays.stream(SNRS).map(rank).toArray();
        assertThat(Arrays.stream(ranks)).allMatch(Double::isFinite).isSorted();
    }

    private RankingStatistic.Ranker ranker() {
        return provider().ranker(options());
    }

    private Measurement measure(String instrument, double snr, double chiSquared) {
        return new MadeMeasurement(instrument, 1e9, snr, 0.5, chiSquared, 1e46, parameters());
    }

    private static Coincidence pair(Measurement first, Measurement second, double match) {
        return new MadeCoincidence(List.of(first, second), match);
    }
}
