package org.tpopt.scan.network;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.Residual;
import org.tpopt.scan.family.Snippet;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;

/**
 * Any template whose track crosses a loud signal takes a share of its SNR, which can lift noise over the threshold. So a quiet
 * peak beside a loud one is measured again without it: its template is subtracted, and what that leaves of it is gated.
 * So is a peak just before or after any clear signal, since a template that ends a moment apart can share most of its track.
 */
public final class Echoes {
    /** An echo has about a tenth of the signal's SNR, so that of a quieter signal stays under the usual threshold. */
    private static final double LOUD_SNR = 50;

    /** The most of the signal's SNR that one has. */
    private static final double ECHO_SHARE = 0.2;

    /**
     * A template that ends a moment apart has up to about half a signal's SNR, so that of a quieter signal is no event.
     */
    private static final double CLEAR_SNR = 12;

    /** A template with a higher reduced chi-squared would leave too much of its signal behind, unless its other harmonics go with it. */
    private static final double CLEAR_CHI_SQUARED = 2;

    /** The first cycles of a lighter template can sit on a heavy merger, and end up to so many signal windows later. */
    private static final double COPY_WINDOWS = 3;

    private final TemplateFamily model;
    private final Whitened data;
    private final List<SnrPeak> loud;

    /** The loud signals, and the clear ones that are apart from them. */
    private final List<SnrPeak> signals;

    private @Nullable Whitened residual;

    /** Takes all the peaks of some data. */
    public Echoes(TemplateFamily model, Whitened data, List<SnrPeak> peaks) {
        this.model = model;
        this.data = data;
        // A loud signal's own echoes can be loud.
        loud = chirps(peaks, LOUD_SNR, model.longestSeconds()).toList();
        Stream<SnrPeak> clear = chirps(peaks, CLEAR_SNR, model.signalWindow())
                .filter(peak -> (peak.reducedChiSquared() < CLEAR_CHI_SQUARED || peak.hasClearHarmonics())
                        && loud.stream().noneMatch(signal -> overlap(peak, signal)));
        signals = Stream.concat(loud.stream(), clear).toList();
    }

    /** The loudest within some seconds. Only the sine-Gaussian test tells a signal from a glitch, which no template takes out. */
    private static Stream<SnrPeak> chirps(List<SnrPeak> peaks, double leastSnr, double seconds) {
        return Clusters.loudest(
                        peaks.stream().filter(peak -> peak.snr() >= leastSnr).toList(),
                        SnrPeak::time,
                        SnrPeak::snr,
                        seconds)
                .stream()
                .filter(peak -> peak.sineGaussianSnr() > 0 && peak.sineGaussianSnr() < peak.chirpSnr());
    }

    /** The peaks that reach the threshold by themselves. None gets a higher SNR than it had. */
    public List<SnrPeak> without(List<SnrPeak> peaks, double threshold) {
        return peaks.stream()
                .flatMap(peak -> mayBeEcho(peak)
                        ? Stream.of(measuredAgain(peak)).filter(again -> again.snr() >= threshold)
                        : Stream.of(peak))
                .toList();
    }

    private boolean mayBeEcho(SnrPeak peak) {
        return loud.stream()
                        .anyMatch(signal -> peak.snr() < ECHO_SHARE * signal.harmonicsSnr() && overlap(peak, signal))
                || signals.stream().anyMatch(signal -> mayBeCopy(peak, signal));
    }

    /** A peak that is closer still is the signal itself, in another template. */
    private boolean mayBeCopy(SnrPeak peak, SnrPeak signal) {
        double apart = Math.abs(peak.time() - signal.time());
        return peak.snr() < signal.snr()
                && apart > PeakSearch.SAME * model.clusterWindow()
                && apart
                        < (peak.time() > signal.time() && overlap(peak, signal) ? COPY_WINDOWS : 1)
                                * model.signalWindow();
    }

    private boolean overlap(SnrPeak one, SnrPeak other) {
        return Intervals.overlap(one.times(model), other.times(model));
    }

    private SnrPeak measuredAgain(SnrPeak peak) {
        float[] rest = residual().samples();
        Snippet snippet = Snippet.around(peak, model, data);
        double[] waveform = Residual.recovered(model, snippet, peak);
        double before = 0;
        double after = 0;
        for (int i = Math.max(0, -snippet.origin());
                i < Math.min(waveform.length, rest.length - snippet.origin());
                i++) {
            before += waveform[i] * data.samples()[snippet.origin() + i];
            after += waveform[i] * rest[snippet.origin() + i];
        }
        return peak.asEcho(peak.snr() * Math.min(1, after / before));
    }

    private Whitened residual() {
        if (residual == null) {
            Whitened rest = Residual.without(model, data, signals);
            loud.forEach(signal -> Residual.gateRemains(model, data, rest, signal));
            residual = rest;
        }
        return residual;
    }
}
