package org.tpopt.scan.rank;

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
import org.tpopt.scan.optimise.SnrPeak;

class NoiseModelTest {
    private static final double LEAST = 5.25;

    @Test
    void aGaussianTailCostsASignalLittle() {
        NoiseModel noise = NoiseModel.of(Scans.MODEL, gaussian(0), 1e5, LEAST);

        assertThat(noise.energy(peak(0, 0, 6.5, 1, 5))).isCloseTo(6.5 * 6.5 / 2, within(0.3));
        assertThat(Math.sqrt(2 * noise.energy(peak(0, 0, 20, 1.3, 17)))).isCloseTo(20, withinPercentage(2));
    }

    @Test
    void aHeavyTailCountsOnlyInItsOwnPartOfTheFamily() {
        List<SnrPeak> peaks = new ArrayList<>(gaussian(0));
        peaks.addAll(gaussian(80));
        IntStream.range(0, 100).forEach(i -> peaks.add(peak(10 * i + 0.5, 0, 7 + 0.1 * i, 1, 0)));
        NoiseModel noise = NoiseModel.of(Scans.MODEL, peaks, 1e5, LEAST);

        // Of 3,100 peaks, 50 pass an SNR of 12. Gaussian noise has that share above an energy of 18.4.
        assertThat(noise.energy(peak(0, 0, 12, 1, 0))).isCloseTo(18.4 + 3 * Math.log(72 / 18.4), within(1.0));
        assertThat(noise.energy(peak(0, 80, 12, 1, 0))).isCloseTo(72, withinPercentage(4));
        assertThat(DoubleStream.iterate(0, snr -> snr < 100, snr -> snr + 0.05)
                        .map(snr -> noise.energy(peak(0, 0, snr, 1, 0)))
                        .toArray())
                .isSorted();
    }

    @Test
    void aPulseCountsAgainstAPeakOnlyWhereTheRecordingHasPulses() {
        List<SnrPeak> pulses = IntStream.range(0, 1000)
                .mapToObj(i -> peak(100 * i, 0, 5, 1, 9))
                .toList();
        NoiseModel glitchy = NoiseModel.of(Scans.MODEL, pulses, 1e5, LEAST);
        SnrPeak likePulse = peak(0, 0, 9, 1, 9);

        assertThat(NoiseModel.of(Scans.MODEL, List.of(), 1e5, LEAST).energy(likePulse))
                .isEqualTo(40.5);
        assertThat(glitchy.energy(likePulse)).isLessThan(19);
        assertThat(glitchy.energy(peak(0, 0, 9, 1, 4.5))).isCloseTo(40.5, within(0.05));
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
