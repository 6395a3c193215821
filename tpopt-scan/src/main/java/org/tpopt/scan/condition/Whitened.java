package org.tpopt.scan.condition;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Recording;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.read.SpanLayout;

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
    private static final double CUT_OFF = 0.75;

    /**
     * Conditions {@code count} samples at the layout's rate, from {@code first}, which may lie outside the recording.
     *
     * @param given the spectrum to use in place of an estimate from these samples
     * @return empty if too little of them is usable
     */
    public static Optional<Whitened> read(
            Recording recording, SpanLayout layout, long first, int count, Optional<Spectrum> given)
            throws IOException {
        double[] samples = Decimator.read(recording, layout.halvings(), first, count);
        List<SampleRun> found = SampleRun.find(samples, layout.halvings() == 0 ? 0 : 2 * Decimator.REACH);
        int segment = layout.segmentFor(total(longerThan(found, layout.segment() / 2)));
        List<SampleRun> runs = longerThan(found, 2 * segment);
        // The halving filter takes a little from each end of a recording that is just long enough.
        if (runs.isEmpty() || total(runs) + 2 * Decimator.REACH < layout.shortest()) {
            return Optional.empty();
        }
        double rate = layout.rate();
        HighPass highPass = new HighPass(CUT_OFF * layout.band().low() / rate);
        runs.forEach(run -> highPass.apply(samples, run));
        int low = Whitener.lowBin(rate, layout.band(), segment);
        int high = Whitener.highBin(rate, layout.band(), segment);
        Spectrum spectrum = given.map(known -> Spectra.onGrid(known, rate, segment, low, high))
                .orElseGet(() -> Welch.estimate(samples, runs, segment, rate, low, high));
        Whitener whitener = new Whitener(spectrum, rate, layout.band(), segment);
        double start = recording.start() + first / rate;
        // Half a segment is within the filter's reach of the edge, and the high-pass takes a little more.
        int spoilt = segment * 3 / 4;
        int inset = segment * 7 / 8;
        float[] white = new float[count];
        List<Interval> usable = new ArrayList<>();
        for (SampleRun run : runs) {
            whitener.apply(samples, run, spoilt, white);
            usable.add(new Interval(start + (run.from() + inset) / rate, start + (run.to() - inset) / rate));
        }
        return Optional.of(new Whitened(start, white, usable, spectrum, whitener));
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

    /** The mean square of the usable samples, relative to that of noise with the spectrum. */
    double loudness() {
        double sum = 0;
        for (float sample : samples) {
            sum += (double) sample * sample;
        }
        return sum / (Intervals.total(usable) * rate() * whitener.variance());
    }

    private static List<SampleRun> longerThan(List<SampleRun> runs, int length) {
        return runs.stream().filter(run -> run.length() > length).toList();
    }

    private static int total(List<SampleRun> runs) {
        return runs.stream().mapToInt(SampleRun::length).sum();
    }
}
