package org.tpopt.scan.network.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Scans;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;

class AstroProbabilityTest {
    private static final double SECONDS = 1e5;
    private static final double LEAST_FAR = 1e-8;

    /** Noise is even in its rate. Signals fill space evenly, and their rate falls as exp(-SNR^2 / 2). */
    @ParameterizedTest
    @ValueSource(ints = {1500, 5000})
    void theShareOfSignalsIsTheMeanProbability(int signals) {
        SplittableRandom random = new SplittableRandom(signals);
        List<NetworkEvent> noise = Stream.generate(() -> event(random.nextDouble(0.05)))
                .limit(5000)
                .toList();
        List<NetworkEvent> real = Stream.generate(() ->
                        event(0.05 * Math.exp(21.8 * (1 - Math.pow(random.nextDouble(), -2.0 / 3)))))
                .limit(signals)
                .toList();

        AstroProbability probability = new AstroProbability(
                Stream.concat(noise.stream(), real.stream()).toList(), SECONDS, LEAST_FAR, 1);

        for (Interval range : List.of(new Interval(0.2, 0.8), new Interval(0.8, 0.99))) {
            double[] ofNoise = noise.stream()
                    .mapToDouble(probability::of)
                    .filter(range::contains)
                    .toArray();
            double[] ofSignals = real.stream()
                    .mapToDouble(probability::of)
                    .filter(range::contains)
                    .toArray();
            assertThat(Arrays.stream(ofNoise).sum() + Arrays.stream(ofSignals).sum())
                    .isCloseTo(ofSignals.length, withinPercentage(12));
        }
    }

    @Test
    void noiseAloneIsUnlikelyToBeASignal() {
        List<NetworkEvent> noise =
                IntStream.rangeClosed(1, 1000).mapToObj(i -> event(i / SECONDS)).toList();

        assertThat(new AstroProbability(noise, SECONDS, LEAST_FAR, 1).of(noise.get(0)))
                .isBetween(0.001, 0.2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {LEAST_FAR, 1e-6, 1e-4})
    void anInjectionHasWhatItWouldHaveAmongTheEvents(double far) {
        List<NetworkEvent> noise =
                IntStream.rangeClosed(1, 1000).mapToObj(i -> event(i / SECONDS)).toList();
        NetworkEvent added = event(far);
        List<NetworkEvent> all = Stream.concat(noise.stream(), Stream.of(added)).toList();

        assertThat(new AstroProbability(noise, SECONDS, LEAST_FAR, 1).ifAdded(added))
                .isCloseTo(new AstroProbability(all, SECONDS, LEAST_FAR, 1).of(added), withinPercentage(0.5));
    }

    private static NetworkEvent event(double far) {
        TemplatePoint point = Scans.MODEL.centre(0);
        RankedTrigger trigger = new RankedTrigger("H1", new SnrPeak(0, point, 6, 0, 30, 16, 1, 0), Scans.MODEL, 6);
        return new NetworkEvent(
                List.of(trigger, trigger),
                trigger,
                point,
                1,
                6,
                6,
                Math.max(LEAST_FAR, far),
                (int) (far / LEAST_FAR),
                "",
                Double.NaN,
                Optional.empty());
    }
}
