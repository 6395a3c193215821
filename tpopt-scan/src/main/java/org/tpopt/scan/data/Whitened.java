package org.tpopt.scan.data;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;

/**
 * Part of a recording, resampled, high-passed and whitened.
 *
 * @param start the time of sample 0
 * @param samples zero wherever the data are missing or spoilt by an edge
 * @param usable where a signal's peak may be sought
 * @param spectrum the one that it was whitened by
 */
public record Whitened(double start, float[] samples, List<Interval> usable, Spectrum spectrum, Whitener whitener) {
    /** The high-pass's cut-off, as a fraction of the bottom of the band. */
    private static final double CUT_OFF_SHARE = 0.75;

    private static final Caveat NO_NOISE = Caveat.of(
            Caveat.Concern.NO_NOISE,
            0,
            "The data hold next to none of the noise that the given spectrum says. If they are signals alone, SNRs are"
                    + " the optimal ones in that noise. If not, the spectrum does not fit: leave out `psd` and `asd`.");

    private static final Caveat FILLED = Caveat.of(
            Caveat.Concern.FILLED_GAP,
            0,
            "Stretches with next to no noise were skipped, as gaps that were filled, bridged or filtered over. If they"
                    + " are real data, say `raw`.");

    /**
     * Conditions {@code count} samples at the layout's rate, from {@code first}, which may lie outside the recording.
     *
     * @param caveats gains what is odd about them, even if they are not usable
     * @return empty if too little of them is usable
     */
    public static Optional<Whitened> read(
            Recording recording,
            SpanLayout layout,
            long first,
            int count,
            Assumptions assumptions,
            List<Caveat> caveats)
            throws IOException {
        BridgedRecording.Mended mended = BridgedRecording.read(recording, layout, first, count, caveats);
        double[] samples = mended.values();
        double rate = layout.rate();
        double start = recording.start() + first / rate;
        Band band = layout.band().within(assumptions.wanted());
        Optional<Spectrum> given = assumptions.given();
        boolean noiseless = given.isPresent() && NoiselessData.areIn(samples, layout, band, given.get());
        List<SampleRun> found = noiseless
                ? SampleRun.finite(samples)
                : SampleRun.find(samples, layout.halvings() == 0 ? 0 : 2 * Decimator.REACH);
        List<SampleRun> gaps = noiseless || assumptions.raw()
                ? List.of()
                : FilledGaps.find(samples, found, layout, band, given.or(assumptions.model()::typicalNoise));
        if (!gaps.isEmpty()) {
            caveats.add(FILLED.at(Intervals.union(
                    gaps.stream().map(gap -> gap.times(start, rate)).toList())));
            found = SampleRun.without(found, gaps);
        }
        int segment = layout.segmentFor(total(longerThan(found, layout.segment() / 2)));
        List<SampleRun> runs = longerThan(found, 2 * segment);
        // The halving filter takes a little from each end of a recording that is just long enough.
        if (runs.isEmpty() || total(runs) + 2 * Decimator.REACH < layout.shortest()) {
            return Optional.empty();
        }
        HighPass highPass = new HighPass(CUT_OFF_SHARE * band.low() / rate);
        runs.forEach(run -> highPass.apply(samples, run));
        int low = Whitener.lowBin(rate, band, segment);
        int high = Whitener.highBin(rate, band, segment);
        Spectrum spectrum = given.map(known -> Spectra.onGrid(known, rate, segment, low, high))
                .orElseGet(() -> Welch.estimate(samples, runs, segment, rate, low, high));
        if (Arrays.stream(spectrum.power()).noneMatch(power -> power > 0)) {
            if (given.isEmpty()) {
                return Optional.empty();
            }
            throw new InputException("The spectrum has no values from " + band
                    + ", the band that is searched. Give one that covers it, or none.");
        }
        EarlierFilters filters = EarlierFilters.of(spectrum, band, assumptions);
        caveats.addAll(filters.caveats());
        Whitener whitener = new Whitener(filters, rate, band, segment);
        float[] white = new float[count];
        // Half a segment is within the filter's reach of the edge, and the high-pass takes a little more.
        int spoilt = segment * 3 / 4;
        runs.forEach(run -> whitener.apply(samples, run, spoilt, white));
        List<Interval> usable = runs.stream()
                .map(run -> run.inset(segment * 7 / 8).times(start, rate))
                .toList();
        if (noiseless) {
            caveats.add(NO_NOISE);
        } else if (given.isPresent()) {
            List<SampleRun> written =
                    runs.stream().map(run -> run.inset(spoilt)).toList();
            NoiseChecks.ofSpectrum(white, longerThan(written, segment), whitener, assumptions.model())
                    .ifPresent(caveats::add);
        }
        return Optional.of(
                new Whitened(start, white, Intervals.difference(usable, mended.bridged()), spectrum, whitener));
    }

    public double rate() {
        return whitener.rate();
    }

    /** The time of a place in the samples. */
    public double time(double sample) {
        return start + sample / rate();
    }

    /** The place of a time in the samples. */
    public double sample(double time) {
        return (time - start) * rate();
    }

    /** Takes a series from the samples, in place, from sample {@code first} on. A zero is a gap or a gate, and stays one. */
    public void subtract(double[] series, int first) {
        for (int i = Math.max(0, -first); i < Math.min(series.length, samples.length - first); i++) {
            samples[first + i] -= samples[first + i] == 0 ? 0 : (float) series[i];
        }
    }

    /** The mean square of the samples in some times, relative to that of noise with the spectrum. */
    double loudness(List<Interval> times) {
        double sum = 0;
        for (Interval interval : times) {
            for (int i = (int) sample(interval.start()); i < sample(interval.end()); i++) {
                sum += (double) samples[i] * samples[i];
            }
        }
        return sum / (Intervals.total(times) * rate() * whitener.variance());
    }

    private static List<SampleRun> longerThan(List<SampleRun> runs, int length) {
        return runs.stream().filter(run -> run.length() > length).toList();
    }

    private static int total(List<SampleRun> runs) {
        return runs.stream().mapToInt(SampleRun::length).sum();
    }
}
