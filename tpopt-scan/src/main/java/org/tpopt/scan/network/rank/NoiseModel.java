package org.tpopt.scan.network.rank;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.network.follow.GlitchTests;

/**
 * What one instrument's own peaks say of its glitches. A peak is judged without those within a signal window of it, or a
 * loud signal would be taken for the tail that it made itself. Safe for many threads.
 *
 * @param seconds that were searched
 * @param sineGaussianRate loud sine-Gaussians a second
 * @param sineGaussians those sine-Gaussians
 * @param parts of the family, each an octave of its templates' durations, longest first; and then {@link #CLEAR_HARMONICS}
 */
record NoiseModel(
        TemplateFamily model, double seconds, double sineGaussianRate, NoisePeaks sineGaussians, List<Part> parts) {

    /**
     * Octaves of template duration that each have a tail, since glitches favour short templates. Saved backgrounds have
     * as many.
     */
    static final int PARTS = 10;

    /**
     * One more tail, of the peaks that have clear harmonics. Some glitches are just like an unequal binary that is seen edge-on, and would
     * spoil the tail of every heavy signal. In the other tails, each such peak is {@link SnrPeak#doubted}.
     */
    static final int CLEAR_HARMONICS = PARTS;

    /** Gaussian noise makes a sine-Gaussian of this SNR about once in a few days. */
    private static final double LOUD_SINE_GAUSSIAN_SNR = 6.5;

    /**
     * The independent sine-Gaussians in Gaussian noise that are like glitches, for each cycle at the top of the band. Tuned on the
     * mock challenge's third set with real glitches, where 1 to 4 are alike and 10 costs 0.4% of the distance.
     */
    private static final double SINE_GAUSSIANS_PER_CYCLE = 2.5;

    /**
     * A few loud peaks that fit their templates may all be unconfirmed signals, so an event gets back the energy that a
     * tail made of them took from it. It gets half back if this many peaks pass some part's ceiling, and next to none
     * if twice as many do.
     */
    private static final double MANY_GLITCHES = 20;

    /** Only so many of the loudest peaks are left out at their own times. Any other moves a count by under 2%. */
    private static final int INFLUENTIAL_PEAKS = 64;

    /** The tail of one part of the family, and the peaks that it was learnt from. */
    static final class Part {
        final NoiseTail tail;
        final NoisePeaks peaks;

        /** How many of them pass its ceiling. */
        private final double overCeiling;

        private final Map<List<Integer>, NoiseTail> without = new ConcurrentHashMap<>();

        Part(NoiseTail tail, NoisePeaks peaks) {
            this.tail = tail;
            this.peaks = peaks;
            overCeiling = peaks.countOver(tail.ceiling());
        }

        private NoiseTail apartFrom(double time, double seconds) {
            List<Integer> own = peaks.near(time, seconds, INFLUENTIAL_PEAKS);
            return own.isEmpty()
                    ? tail
                    : without.computeIfAbsent(own, ranks -> NoiseTail.of(peaks.without(ranks), tail.least()));
        }
    }

    /**
     * What a peak's energy counts as.
     *
     * @param gaussian that of a peak in Gaussian noise that is as rare
     * @param excess the part of that over its {@link NoiseTail#ceiling}
     * @param precedented whether some peak of the noise passed that ceiling too
     * @param restored what the tail took from a peak over the ceiling, if that tail may be made of signals
     * @param misfit what the tests took from a peak over the ceiling that is no sine-Gaussian, as from a signal that precesses
     */
    record Energy(double gaussian, double excess, boolean precedented, double restored, double misfit) {
        double overCeiling() {
            return excess + restored + misfit;
        }
    }

    /**
     * Takes its peaks from the SNR at which the search finds them all.
     *
     * @param weights how far a peak at some time counts as noise
     */
    static NoiseModel of(
            TemplateFamily model, List<SnrPeak> peaks, DoubleUnaryOperator weights, double seconds, double leastSnr) {
        NoisePeaks sineGaussians = weighed(
                sineGaussians(model, peaks), peak -> peak.sineGaussianSnr() * peak.sineGaussianSnr() / 2, 0, weights);
        NoiseModel plain = new NoiseModel(
                model, seconds, seconds > 0 ? sineGaussians.count() / seconds : 0, sineGaussians, List.of());
        Map<Integer, List<SnrPeak>> byPart = Stream.concat(
                        peaks.stream().map(SnrPeak::doubted), peaks.stream().filter(SnrPeak::hasClearHarmonics))
                .collect(Collectors.groupingBy(plain::part));
        double least = leastSnr * leastSnr / 2;
        List<Part> parts = IntStream.rangeClosed(0, CLEAR_HARMONICS)
                .mapToObj(part -> weighed(
                        distinct(model, byPart.getOrDefault(part, List.of())), plain::testedEnergy, least, weights))
                .map(sample -> new Part(NoiseTail.of(sample, least), sample))
                .toList();
        return new NoiseModel(model, seconds, plain.sineGaussianRate, sineGaussians, parts);
    }

    /** That of several runs' peaks together. One that was saved without its peaks cannot join, and stands for all if all were. */
    static NoiseModel pooled(List<NoiseModel> all) {
        List<NoiseModel> runs = all.stream()
                .filter(run -> run.peakTimes().findAny().isPresent())
                .toList();
        if (runs.size() < 2) {
            return runs.isEmpty() ? all.get(0) : runs.get(0);
        }
        double seconds = runs.stream().mapToDouble(NoiseModel::seconds).sum();
        NoisePeaks sineGaussians = NoisePeaks.join(runs.stream().map(NoiseModel::sineGaussians));
        List<Part> parts = IntStream.rangeClosed(0, CLEAR_HARMONICS)
                .mapToObj(part -> NoisePeaks.join(runs.stream().map(run -> run.parts.get(part).peaks)))
                .map(sample -> new Part(
                        NoiseTail.of(sample, runs.get(0).parts.get(0).tail.least()), sample))
                .toList();
        return new NoiseModel(runs.get(0).model, seconds, sineGaussians.count() / seconds, sineGaussians, parts);
    }

    /** Whether it was learnt from just these data. Any others would not have all its peaks at the very same times. */
    boolean isOf(InstrumentResult run) {
        Set<Double> times = run.tail().stream().map(SnrPeak::time).collect(Collectors.toSet());
        return seconds == Intervals.total(run.searched())
                && peakTimes().findAny().isPresent()
                && peakTimes().allMatch(times::contains);
    }

    /** Whether a good part of the shorter one's data are the other's too. Another PSD moves a peak a little, but chance seldom puts one so near. */
    boolean overlaps(NoiseModel other) {
        double[] own = peakTimes().sorted().distinct().toArray();
        double[] others = other.peakTimes().sorted().distinct().toArray();
        double near = model.timeError() / 20;
        long shared = Arrays.stream(own)
                .filter(time -> Quantiles.firstFrom(others, time + near) > Quantiles.firstFrom(others, time - near))
                .count();
        return shared > 4 + Math.min(own.length, others.length) / 5;
    }

    private DoubleStream peakTimes() {
        return parts.stream().flatMapToDouble(part -> Arrays.stream(part.peaks.times()));
    }

    private static NoisePeaks weighed(
            Stream<SnrPeak> peaks, ToDoubleFunction<SnrPeak> energy, double least, DoubleUnaryOperator weights) {
        return NoisePeaks.of(peaks.map(peak -> new NoisePeaks.Peak(
                        peak.time(), energy.applyAsDouble(peak), weights.applyAsDouble(peak.time())))
                .filter(peak -> peak.energy() > least)
                .toList());
    }

    /**
     * The loud sine-Gaussians among some peaks. A signal is none, since its best template fits it better than a sine-
     * Gaussian does.
     */
    static Stream<SnrPeak> sineGaussians(TemplateFamily model, List<SnrPeak> peaks) {
        // The sine-Gaussian of a quiet peak just after a merger is that merger.
        return Clusters.loudest(peaks, SnrPeak::time, SnrPeak::snr, model.signalWindow() / 2).stream()
                .filter(peak -> peak.sineGaussianSnr() > Math.max(LOUD_SINE_GAUSSIAN_SNR, peak.chirpSnr()));
    }

    /** A peak with clear harmonics counts with them or without, whichever is more. */
    Energy energy(SnrPeak peak) {
        Energy doubted = inOwnPart(peak.doubted());
        Energy whole = peak.hasClearHarmonics() ? inOwnPart(peak) : doubted;
        return whole.gaussian > doubted.gaussian ? whole : doubted;
    }

    private Energy inOwnPart(SnrPeak peak) {
        double tested = testedEnergy(peak);
        Part part = parts.get(part(peak));
        double misfit = Math.max(0, GlitchTests.energyOverSineGaussian(peak) - Math.max(tested, part.tail.ceiling()));
        if (tested <= part.tail.least()) {
            return new Energy(tested, 0, false, 0, misfit);
        }
        NoiseTail tail = part.apartFrom(peak.time(), model.signalWindow());
        double gaussian = tail.gaussian(tested);
        // A tail that was saved without its peaks cannot show that it was made of few.
        double taken = part.peaks.times().length == 0
                ? 0
                : Math.max(0, tested - Math.max(gaussian + NoiseTail.CHANCE_LOSS_ENERGY, tail.ceiling()));
        double overCeiling =
                parts.stream().mapToDouble(one -> one.overCeiling).max().orElseThrow();
        return new Energy(
                gaussian,
                Math.max(0, gaussian - tail.capped(tested)),
                part.overCeiling >= 1,
                taken / (1 + Math.pow(overCeiling / MANY_GLITCHES, 4)),
                misfit);
    }

    /** A peak's energy, less what its sine-Gaussian says against it. */
    double testedEnergy(SnrPeak peak) {
        double rate = sineGaussianRate;
        if (peak.sineGaussianSnr() > 0) {
            for (int own : sineGaussians.near(peak.time(), model.signalWindow(), INFLUENTIAL_PEAKS)) {
                rate = Math.max(0, rate - sineGaussians.weights()[own] / seconds);
            }
        }
        // What rounding leaves of the only sine-Gaussian is none.
        rate = rate > 1e-9 * sineGaussianRate ? rate : 0;
        double penalty = sineGaussianPenalty(peak, rate);
        if (peak.sineGaussianSnr() > peak.chirpSnr() && seconds > 0) {
            // A peak that is like a sine-Gaussian is suspect even where no other was seen.
            penalty += GlitchTests.likenessToSineGaussian(peak)
                    * (sineGaussianPenalty(peak, rate + 1 / seconds) - penalty);
        }
        // The chi-squared and the sine-Gaussian each take their share, or a loud signal that fits imperfectly would pay
        // twice.
        double whole = peak.effectiveSnr() * peak.effectiveSnr() / 2;
        // A slight gain from the other harmonics counts only as far as the peak is no glitch.
        penalty += peak.hasClearHarmonics() ? 0 : peak.harmonicsGain() * -Math.expm1(-penalty);
        return whole > penalty ? GlitchTests.energy(peak) * (1 - penalty / whole) : 0;
    }

    /**
     * log(1 + B), where B is how much likelier a peak's sine-Gaussian is as a glitch than as Gaussian noise. Glitches above an SNR
     * p are taken to thin out as 1 / p^2, and those of Gaussian noise have the density p exp(-p^2 / 2).
     */
    private double sineGaussianPenalty(SnrPeak peak, double rate) {
        double sineGaussian = Math.max(1, peak.sineGaussianSnr());
        double odds = 2
                * rate
                * LOUD_SINE_GAUSSIAN_SNR
                * LOUD_SINE_GAUSSIAN_SNR
                / (SINE_GAUSSIANS_PER_CYCLE * model.band().high() * Math.pow(sineGaussian, 4));
        return Weights.logOnePlusExp(Math.log(odds) + sineGaussian * sineGaussian / 2);
    }

    /** One peak for each excursion of the data. */
    private static Stream<SnrPeak> distinct(TemplateFamily model, List<SnrPeak> peaks) {
        return Clusters.loudest(peaks, SnrPeak::time, SnrPeak::snr, PeakSearch.SAME * model.clusterWindow()).stream();
    }

    private int part(SnrPeak peak) {
        return peak.hasClearHarmonics()
                ? CLEAR_HARMONICS
                : Math.min(
                        PARTS - 1,
                        Math.getExponent(model.longestSeconds()
                                / model.templates().get(peak.template()).duration()));
    }
}
