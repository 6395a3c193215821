package org.tpopt.scan.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tpopt.scan.Scans.ENGINE;
import static org.tpopt.scan.Scans.MODEL;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.model.PhaseChart;
import org.tpopt.scan.model.TemplatePoint;
import org.tpopt.scan.optimise.SnrPeak;
import org.tpopt.scan.spi.Coincidence;

class CoincidencesTest {
    private static final List<Interval> SEARCHED = List.of(new Interval(0, 10_000), new Interval(20_000, 30_000));

    private record Alike(List<RankedTrigger> measurements, double match) implements Coincidence {}

    @Test
    void aPairNeedsAlikeWaveformsWithinLightsTravelTime() {
        List<PairEvent> events = find(
                List.of(trigger(10, 60, 8), trigger(20, 60, 8), trigger(30, 60, 8), trigger(9_999.999, 60, 8)),
                List.of(trigger(10.009, 60, 6), trigger(20.05, 60, 6), trigger(30, 5, 6), trigger(20_000, 60, 6)));
        assertThat(events).singleElement().satisfies(event -> {
            assertThat(event.time()).isEqualTo(10);
            assertThat(event.stat()).isCloseTo(10, within(0.05));
            assertThat(event.louderSlides()).isZero();
            assertThat(event.far()).isCloseTo(1 / (20 * 20_000.0), withinPercentage(1e-6));
        });
    }

    @Test
    void inNoiseEventsComeAsOftenAsTheirFalseAlarmRatesSay() {
        int runs = 6;
        List<PairEvent> events = IntStream.range(0, runs)
                .boxed()
                .flatMap(run -> find(noise(2 * run + 1), noise(2 * run + 2)).stream())
                .toList();
        for (double expected : new double[] {25, 100}) {
            long seen = events.stream()
                    .filter(event -> event.far() * 20_000 <= expected)
                    .count();
            assertThat((double) seen).isCloseTo(runs * expected, within(3 * Math.sqrt(runs * expected)));
        }
    }

    @Test
    void theStatIsTheBestThatOneWaveformBetweenTheTwoCouldDo() {
        double angle = Math.acos(0.7);
        double best = IntStream.rangeClosed(0, 1000)
                .mapToDouble(i -> Math.hypot(9 * Math.cos(angle * i / 1000), 6 * Math.cos(angle * (1000 - i) / 1000)))
                .max()
                .orElseThrow();
        assertThat(new NewSnr().rank(new Alike(List.of(trigger(0, 0, 9), trigger(0, 0, 6)), 0.7)))
                .isCloseTo(best, within(1e-4));
    }

    private static List<RankedTrigger> noise(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return random.doubles(15_000, 0, 30_000)
                .sorted()
                .mapToObj(time -> trigger(time, 0, 5 + 0.2 * random.nextExponential()))
                .toList();
    }

    private static RankedTrigger trigger(double time, int template, double snr) {
        return new RankedTrigger(
                "",
                new SnrPeak(time, new TemplatePoint(template, new float[PhaseChart.DIMENSION]), snr, 0, 20, 16, 1, 0),
                MODEL,
                snr);
    }

    private static List<PairEvent> find(List<RankedTrigger> hanford, List<RankedTrigger> livingston) {
        List<Findings> findings = List.of(
                new Findings("H1", hanford, new Interval(0, 30_000), SEARCHED, List.of(), Optional.empty()),
                new Findings("L1", livingston, new Interval(0, 30_000), SEARCHED, List.of(), Optional.empty()));
        return new Coincidences(MODEL, new Ranking(new NewSnr(), Options.none(), MODEL), OptionalDouble.empty(), 20)
                .find(findings, ENGINE, Progress.silent());
    }
}
