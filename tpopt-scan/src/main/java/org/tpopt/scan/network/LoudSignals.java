package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.ExcessEnergy;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.Residual;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;

/**
 * Some data's very loud chirps, and the data without them. Such a signal makes nearly every anchor respond, for as long
 * after it as a template lasts. That would be slow, and would hide the faint signals there. But it shows in the data's
 * energy alone, so it is found first, at a threshold that few anchors reach, and then subtracted.
 *
 * @param residual the data themselves if there is no such peak
 */
record LoudSignals(List<SnrPeak> peaks, Whitened residual) {

    /**
     * The root of the excess energy from which a signal is sought first. A quieter one has few echoes, which {@link Echoes}
     * deals with, while each glitch that passes costs a small search.
     */
    private static final double LEAST_SNR = 70;

    /** That energy is summed over at most so many signal windows, which hold most of the longest chirp's. */
    private static final double SUMMED_WINDOWS = 30;

    /** The share of it that the last window must have. Gaussian noise stays about ten standard deviations under that. */
    private static final double LAST_WINDOW_SHARE = 0.1;

    /** Takes out those whose peaks may be sought, loudest first. What no template explains stays in the data. */
    static LoudSignals of(PeakSearch search, Whitened data, List<Interval> clean) {
        TemplateFamily model = search.model();
        List<SnrPeak> peaks = new ArrayList<>();
        Whitened residual = data;
        for (int sample : model.areChirps() ? loudSamples(model, data) : List.<Integer>of()) {
            // It may have been part of a signal that is gone.
            Optional<SnrPeak> found = isLoud(model, residual, sample)
                    ? search.loudPeakAt(residual, sample).filter(peak -> Intervals.find(clean, peak.time()) >= 0)
                    : Optional.empty();
            if (found.isPresent()) {
                peaks.add(found.get());
                Whitened before = residual;
                residual = Residual.without(model, before, List.of(found.get()));
                Residual.gateRemains(model, before, residual, found.get());
            }
        }
        return new LoudSignals(peaks, residual);
    }

    /** The largest sample of each loud stretch, loudest first. */
    private static List<Integer> loudSamples(TemplateFamily model, Whitened data) {
        float[] samples = data.samples();
        int window = (int) Math.ceil(model.signalWindow() * data.rate());
        List<Integer> largest = IntStream.iterate(0, from -> from < samples.length, from -> from + window)
                .filter(from -> isLoud(model, data, from + window / 2))
                .mapToObj(from ->
                        Quantiles.argMax(from, Math.min(samples.length, from + window), i -> Math.abs(samples[i])))
                .toList();
        return Clusters.loudest(largest, sample -> sample, sample -> Math.abs(samples[sample]), 2 * window).stream()
                .sorted(Comparator.comparingDouble(sample -> -Math.abs(samples[sample])))
                .toList();
    }

    private static boolean isLoud(TemplateFamily model, Whitened data, int sample) {
        double half = model.signalWindow() / 2;
        double before = Math.min(model.longestSeconds(), SUMMED_WINDOWS * model.signalWindow());
        double least = LEAST_SNR * LEAST_SNR;
        return ExcessEnergy.around(data, sample, half, half).energy() > LAST_WINDOW_SHARE * least
                && ExcessEnergy.around(data, sample, before, half).energy() > least;
    }

    /** The times within some seconds of a peak, in which the residual holds only what is left of the same signal. */
    List<Interval> times(double seconds) {
        return Intervals.union(peaks.stream()
                .map(peak -> new Interval(peak.time() - seconds, peak.time() + seconds))
                .toList());
    }
}
