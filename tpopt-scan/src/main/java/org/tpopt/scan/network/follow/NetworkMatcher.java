package org.tpopt.scan.network.follow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;

/**
 * Measures a candidate's common templates in the other instruments, at zero lag or in a slide, and sums the likelihood.
 * For one thread.
 *
 * @param instruments in the geometry's order
 * @param ownData that of the candidate's own instrument, with the templates' SNRs there in {@code own}
 */
record NetworkMatcher(
        BinnedFamily family,
        Prior prior,
        Candidate candidate,
        List<InstrumentData> instruments,
        Geometry geometry,
        RatioFilters templates,
        Heterodyne.BinnedData ownData,
        SnrSeries own,
        Optional<HarmonicSum> harmonics) {
    /** Noise passes this log likelihood ratio some hundred times a day. The other harmonics would make no event of less. */
    private static final double LEAST_HARMONICS_LOG_RATIO = 5;

    /**
     * The lags on each side of the candidate's time that are summed over: 8 ms for the default model, wider than a
     * faint peak.
     */
    static final int REACH_LAGS = 8;

    /**
     * The most lags of delay that are summed over, where there is no sky. Of a longer delay, only those around its
     * loudest time are.
     */
    private static final int MOST_LAGS = 48;

    /** Takes the others' data at zero lag, and their network match there. */
    TemplatePoint bestFit(List<Heterodyne.BinnedData> binnedData, NetworkMatch found) {
        return new JointFit(
                        prior,
                        candidate.peak().point(),
                        filters -> withoutSetAside(
                                series(ownData.series(filters, REACH_LAGS), binnedData, filters), found.others()))
                .best(templates.templates, Seeds.stream(0, "fit", Math.round(candidate.time() / family.bins.lag)));
    }

    /** The lags of delay that are summed over, on each side, in one of the other instruments. */
    int delayLags(int index) {
        int all = (int) Math.ceil(geometry.delays()[index] / family.bins.lag);
        return geometry.sky().isPresent() ? all : Math.min(all, MOST_LAGS);
    }

    /** Some templates' SNRs in every instrument, given those in the candidate's own and the others' data. */
    private List<SnrSeries> series(SnrSeries first, List<Heterodyne.BinnedData> others, RatioFilters filters) {
        List<SnrSeries> series = new ArrayList<>(List.of(first));
        for (Heterodyne.BinnedData other : others) {
            series.add(other.series(filters, REACH_LAGS + delayLags(series.size())));
        }
        return series;
    }

    /**
     * An instrument that has a glitch there is set aside, and the others are summed again. Or the glitch would choose the
     * template, and no source would fit.
     */
    NetworkMatch networkMatch(List<Heterodyne.BinnedData> binnedData, double[] times, double weight) {
        List<SnrSeries> series = series(own, binnedData, templates);
        NetworkMatch all = sum(binnedData, series, List.of(), times, weight);
        if (all.others().stream().noneMatch(this::isGlitch)) {
            return all;
        }
        List<SnrPeak> earlier = all.others().stream()
                .map(peak -> isGlitch(peak) ? peak.setAside() : peak)
                .toList();
        List<SnrSeries> rest = withoutSetAside(series, earlier);
        NetworkMatch again = sum(binnedData, rest, earlier, times, weight);
        // The others see a smaller volume, which goes as the cube of their sensitivity.
        double logShare = geometry.sky().isPresent()
                ? 1.5 * Math.log(sigmaSquared(geometry.ofSites(rest)) / sigmaSquared(geometry.ofSites(series)))
                : 0;
        return new NetworkMatch(again.others(), again.match(), again.logRatio() + logShare, again.ownGain(), weight);
    }

    /** Harmonics excuse a peak only if the candidate has them too. */
    private boolean isGlitch(SnrPeak other) {
        return GlitchTests.isGlitch(candidate.peak().hasClearHarmonics() ? other : other.doubted());
    }

    /** Summed over the instruments and the templates. */
    private static double sigmaSquared(List<SnrSeries> series) {
        return Double.MIN_NORMAL
                + series.stream()
                        .flatMapToDouble(one -> Arrays.stream(one.sigmaSquared()))
                        .sum();
    }

    /** Takes the other instruments' measurements. */
    private static List<SnrSeries> withoutSetAside(List<SnrSeries> series, List<SnrPeak> others) {
        return IntStream.range(0, series.size())
                .mapToObj(d ->
                        d > 0 && others.get(d - 1).isSetAside() ? series.get(d).silenced() : series.get(d))
                .toList();
    }

    /** Takes the others' measurements from an earlier sum, if there was one. Those that were set aside stay so. */
    private NetworkMatch sum(
            List<Heterodyne.BinnedData> binnedData,
            List<SnrSeries> series,
            List<SnrPeak> earlier,
            double[] times,
            double weight) {
        // The random numbers follow the times alone, so a network match does not depend on which others were made.
        SplittableRandom random = Seeds.stream(0, "sum", Math.round(times[1] / family.bins.lag));
        CoherentSum sum = CoherentSum.of(templates.templates, series, geometry, random);
        int best = sum.template();
        double logRatio = sum.logRatio()
                - Math.max(candidate.peak().snr() * candidate.peak().snr() / 2, own.energy(best, sum.lags()[0]));
        List<SnrPeak> peaks = new ArrayList<>();
        for (int d = 1; d < series.size(); d++) {
            int lag = sum.lags()[d];
            logRatio -= series.get(d).energy(best, lag);
            peaks.add(
                    !earlier.isEmpty() && earlier.get(d - 1).isSetAside()
                            ? earlier.get(d - 1)
                            : instruments
                                    .get(d)
                                    .tested(
                                            binnedData.get(d - 1).measure(templates, best, lag),
                                            candidate,
                                            family.model.timeError()));
        }
        if (harmonics.isEmpty() || sum.logRatio() < LEAST_HARMONICS_LOG_RATIO) {
            return new NetworkMatch(
                    peaks, match(best), logRatio, candidate.peak().harmonicsGain(), weight);
        }
        HarmonicSum.Gains whole =
                harmonics.get().of(sum, prepend(ownData, binnedData), prepend(candidate.peak(), peaks), random);

        return new NetworkMatch(
                whole.peaks().subList(1, series.size()),
                match(best),
                logRatio + whole.shared(),
                whole.peaks().get(0).harmonicsGain(),
                weight);
    }

    private static <T> List<T> prepend(T first, List<T> rest) {
        return Stream.concat(Stream.of(first), rest.stream()).toList();
    }

    /** Of one of the templates with the candidate's own, at the best of the lags. */
    private double match(int template) {
        double[] amplitude = family.templates.get(candidate.peak().template()).amplitude();
        double[] noise = prior.inverseNoise();
        float[] filter = templates.filters[template];
        double best = 0;
        for (int lag = -REACH_LAGS; lag <= REACH_LAGS; lag++) {
            double re = 0;
            double im = 0;
            float[] turns = family.bins.turns(lag);
            for (int b = 0; b < noise.length; b++) {
                re += amplitude[b] * noise[b] * (filter[2 * b] * turns[2 * b] - filter[2 * b + 1] * turns[2 * b + 1]);
                im += amplitude[b] * noise[b] * (filter[2 * b] * turns[2 * b + 1] + filter[2 * b + 1] * turns[2 * b]);
            }
            best = Math.max(best, Math.hypot(re, im));
        }
        double norm = Math.sqrt(CoarseBins.sigmaSquared(amplitude, noise))
                * Math.sqrt(CoarseBins.sigmaSquared(templates.amplitudes[template], noise));
        return norm > 0 ? Math.min(1, best / norm) : 0;
    }
}
