package org.tpopt.scan.network.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tpopt.scan.Scans;
import org.tpopt.scan.family.SnrPeak;

class NoiseModelTest {
    private static final double LEAST = 5.25;

    /** A time at which the noise has no peak. */
    private static final double ELSEWHERE = -100;

    @Test
    void aGaussianTailCostsASignalLittle() {
        NoiseModel noise = learn(gaussian(0));

        assertThat(noise.energy(peak(ELSEWHERE, 0, 6.5, 1, 5)).gaussian()).isCloseTo(6.5 * 6.5 / 2, within(0.3));
        assertThat(Math.sqrt(2 * noise.energy(peak(ELSEWHERE, 0, 20, 1.3, 17)).gaussian()))
                .isCloseTo(20, withinPercentage(2));
    }

    @Test
    void aSlightlyHeavyTailCostsNothing() {
        // This has three times the peaks above an SNR of 6.5.
        NoiseModel noise = learn(gaussian(0).stream()
                .map(peak -> peak.asEcho(LEAST + 1.2 * (peak.snr() - LEAST)))
                .toList());

        assertThat(noise.energy(peak(ELSEWHERE, 0, 6.5, 1, 0)).gaussian()).isCloseTo(6.5 * 6.5 / 2, within(1e-9));
    }

    @Test
    void aHeavyTailCountsOnlyInItsOwnPartOfTheFamily() {
        List<SnrPeak> peaks = new ArrayList<>(gaussian(0));
        peaks.addAll(gaussian(80));
        IntStream.range(0, 100).forEach(i -> peaks.add(peak(10 * i + 0.5, 0, 7 + 0.1 * i, 1, 0)));
        NoiseModel noise = learn(peaks);

        // Of 3,100 peaks, 50 pass an SNR of 12. Gaussian noise has that share above an energy of 18.4.
        assertThat(noise.energy(peak(ELSEWHERE, 0, 12, 1, 0)).gaussian())
                .isCloseTo(18.4 + 3 * Math.log(72 / 18.4), within(1.0));
        assertThat(noise.energy(peak(ELSEWHERE, 80, 12, 1, 0)).gaussian()).isCloseTo(72, withinPercentage(4));
        assertThat(DoubleStream.iterate(0, snr -> snr < 100, snr -> snr + 0.05)
                        .map(snr -> noise.energy(peak(ELSEWHERE, 0, snr, 1, 0)).gaussian())
                        .toArray())
                .isSorted();
    }

    @Test
    void aPulseCountsAgainstAPeakOnlyWhereTheRecordingHasPulses() {
        List<SnrPeak> pulses = IntStream.range(0, 1000)
                .mapToObj(i -> peak(100 * i, 0, 5, 1, 9))
                .toList();
        NoiseModel glitchy = learn(pulses);
        SnrPeak likePulse = peak(ELSEWHERE, 0, 9, 1, 9);

        assertThat(learn(List.of()).energy(likePulse).gaussian()).isEqualTo(40.5);
        assertThat(glitchy.energy(likePulse).gaussian()).isLessThan(19);
        assertThat(glitchy.energy(peak(ELSEWHERE, 0, 9, 1, 4.5)).gaussian()).isCloseTo(40.5, within(0.05));
    }

    @Test
    void aPeakIsJudgedAsIfItHadNotBeenLearntFrom() {
        List<SnrPeak> others = new ArrayList<>(gaussian(0).subList(0, 50));
        IntStream.range(0, 6).forEach(i -> others.add(peak(100 + 10 * i, 0, 8 + i, 1, 0)));
        for (SnrPeak own : List.of(peak(500, 0, 9.5, 1, 0), peak(500, 0, 30, 1, 0), peak(500, 0, 9, 1, 9.2))) {
            List<SnrPeak> all = new ArrayList<>(others);
            all.addAll(List.of(own, peak(500.4, 0, 8.5, 1, 0)));
            assertThat(learn(all).energy(own).gaussian())
                    .isCloseTo(learn(others).energy(own).gaussian(), within(1e-6));
            // At another time, the same peaks do count against it.
            assertThat(learn(all)
                            .energy(peak(ELSEWHERE, 0, own.snr(), 1, own.sineGaussianSnr()))
                            .gaussian())
                    .isLessThan(learn(others).energy(own).gaussian());
        }
    }

    @Test
    void theCeilingIsWhatGaussianNoiseHardlyEverReaches() {
        NoiseModel noise = learn(gaussian(0));
        assertThat(noise.energy(peak(ELSEWHERE, 0, 6.5, 1, 0)).excess()).isZero();
        NoiseModel.Energy loud = noise.energy(peak(ELSEWHERE, 0, 20, 1, 0));
        // One in a million of these peaks passes an energy of 29.
        assertThat(loud.gaussian() - loud.excess()).isCloseTo(29 + 3 * Math.log(200 / 29.0), within(1.0));
    }

    @Test
    void aTailGrowsSmoothlyAsItsPeaksCountForMore() {
        List<SnrPeak> peaks = new ArrayList<>(gaussian(0).subList(0, 50));
        IntStream.range(0, 4).forEach(i -> peaks.add(peak(100 + 10 * i, 0, 10 + i, 1, 0)));
        double[] stats = IntStream.rangeClosed(0, 1000)
                .mapToObj(i -> NoiseModel.of(Scans.MODEL, peaks, time -> time < 99 ? 1 : i / 1000.0, 1e5, LEAST))
                .mapToDouble(noise ->
                        Math.sqrt(2 * noise.energy(peak(ELSEWHERE, 0, 12, 1, 0)).gaussian()))
                .toArray();
        assertThat(stats[0]).isCloseTo(12, within(0.1));
        assertThat(stats[1000]).isLessThan(9);
        assertThat(IntStream.range(1, stats.length).mapToDouble(i -> Math.abs(stats[i] - stats[i - 1])))
                .allMatch(step -> step < 0.25);
    }

    @Test
    void theOnlyPulseIsStillOne() {
        assertThat(learn(List.of()).energy(peak(ELSEWHERE, 0, 12, 1, 13)).gaussian())
                .isLessThan(20);
    }

    private static NoiseModel learn(List<SnrPeak> peaks) {
        return NoiseModel.of(Scans.MODEL, peaks, time -> 1, 1e5, LEAST);
    }

    /** Peaks whose energies are about as Gaussian noise has them. */
    private static List<SnrPeak> gaussian(int template) {
        SplittableRandom random = new SplittableRandom(template + 1L);
        return IntStream.range(0, 3000)
                .mapToObj(i -> peak(i, template, Math.sqrt(LEAST * LEAST + 2.2 * random.nextExponential()), 1, 3))
                .toList();
    }

    private static SnrPeak peak(double time, int template, double snr, double reducedChiSquared, double pulseSnr) {
        return new SnrPeak(time, Scans.MODEL.centre(template), snr, 0, 30 * reducedChiSquared, 16, 1, pulseSnr);
    }
}
