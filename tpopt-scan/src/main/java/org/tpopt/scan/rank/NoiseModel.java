package org.tpopt.scan.rank;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.follow.GlitchTests;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.optimise.PeakSearch;
import org.tpopt.scan.optimise.SnrPeak;

/**
 * What one instrument's own peaks say of its glitches.
 *
 * @param pulseRate loud pulses a second
 * @param tails for each part of the family, which is an octave of its templates' durations, longest first
 */
record NoiseModel(TemplateSet model, double pulseRate, List<Tail> tails) {
    static final int PARTS = 10;

    /** Gaussian noise makes a pulse of this SNR about once in a few days. */
    private static final double LOUD_PULSE = 6.5;

    /** The independent pulses in Gaussian noise, for each cycle at the top of the band. */
    private static final double PULSES_A_CYCLE = 10;

    /** Takes its peaks in some seconds without a known signal, from the SNR at which the search finds them all. */
    static NoiseModel of(TemplateSet model, List<SnrPeak> peaks, double seconds, double leastSnr) {
        // A signal is not counted, since its best template fits it better than a pulse does.
        long count = distinct(model, peaks)
                .filter(peak -> peak.pulseSnr() > Math.max(LOUD_PULSE, peak.snr()))
                .count();
        NoiseModel plain = new NoiseModel(model, count == 0 ? 0 : count / seconds, List.of());
        Map<Integer, List<SnrPeak>> parts = peaks.stream().collect(Collectors.groupingBy(plain::part));
        List<Tail> tails = IntStream.range(0, PARTS)
                .mapToObj(part -> Tail.of(
                        distinct(model, parts.getOrDefault(part, List.of())).mapToDouble(plain::testedEnergy),
                        leastSnr * leastSnr / 2))
                .toList();
        return new NoiseModel(model, plain.pulseRate, tails);
    }

    /** The energy of a peak in Gaussian noise that is as rare as this one. */
    double energy(SnrPeak peak) {
        return tails.get(part(peak)).gaussian(testedEnergy(peak));
    }

    /**
     * A peak's energy, less log(1 + B), where B is how much likelier its pulse is as a glitch than as Gaussian noise.
     * Glitches above an SNR p are taken to thin out as 1 / p^2, and Gaussian pulses have the density p exp(-p^2 / 2).
     */
    double testedEnergy(SnrPeak peak) {
        double pulse = Math.max(1, peak.pulseSnr());
        double odds = 2
                * pulseRate
                * LOUD_PULSE
                * LOUD_PULSE
                / (PULSES_A_CYCLE * model.band().high() * Math.pow(pulse, 4));
        return Math.max(0, GlitchTests.energy(peak) - Weights.logOnePlusExp(Math.log(odds) + pulse * pulse / 2));
    }

    /** One peak for each excursion of the data. */
    private static Stream<SnrPeak> distinct(TemplateSet model, List<SnrPeak> peaks) {
        return Clusters.loudest(peaks, SnrPeak::time, SnrPeak::snr, PeakSearch.SAME * model.clusterWindow()).stream();
    }

    private int part(SnrPeak peak) {
        return Math.min(
                PARTS - 1,
                Math.getExponent(model.longestSeconds()
                        / model.templates().get(peak.template()).duration()));
    }
}
