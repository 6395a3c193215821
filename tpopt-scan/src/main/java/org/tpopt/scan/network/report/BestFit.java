package org.tpopt.scan.network.report;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Table;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.family.Residual;
import org.tpopt.scan.family.Snippet;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.gw.SourceSnrs;
import org.tpopt.scan.network.follow.EventSnrs;

/**
 * An event's best template in one instrument.
 *
 * @param peak its SNR and phase at its own peak there, with the chi-squared of the event's trigger
 * @param series its complex SNRs, of which that is the middle one
 */
public record BestFit(String instrument, Whitened data, SnrPeak peak, SourceSnrs.SiteSnrs series) {
    /** Takes the time from which the series counts. */
    public static BestFit of(EventSnrs.Heard heard, TemplatePoint point, double origin, SourceSnrs.SiteSnrs series) {
        int middle = series.size() / 2;
        SnrPeak peak = new SnrPeak(
                origin + series.start() + middle * series.step(),
                point,
                Math.sqrt(2 * series.energy(middle)),
                Math.atan2(series.values()[2 * middle + 1], series.values()[2 * middle]),
                heard.peak().chiSquared(),
                heard.peak().bins(),
                series.loudness() * series.loudness(),
                heard.peak().sineGaussianSnr());
        return new BestFit(heard.instrument(), heard.data(), peak, series);
    }

    /** The time of one of the series' values. */
    double time(int index) {
        return peak.time() + (index - series.size() / 2) * series.step();
    }

    Table snrs() {
        return new Table(
                List.of("time", "real", "imag"),
                series.size(),
                IntStream.range(0, series.size())
                        .boxed()
                        .flatMapToDouble(
                                i -> DoubleStream.of(time(i), series.values()[2 * i], series.values()[2 * i + 1]))
                        .toArray());
    }

    /** The whitened data and waveform, for as long as the template lasts and a little more. */
    Table whitened(TemplateFamily model) {
        Snippet snippet = Snippet.around(peak, model, data);
        double[] waveform = Residual.recovered(model, snippet, peak);
        int from = Math.max(0, snippet.origin());
        int to = Math.min(data.samples().length, snippet.origin() + snippet.size);
        return new Table(
                List.of("time", "strain", "waveform"),
                to - from,
                IntStream.range(from, to)
                        .boxed()
                        .flatMapToDouble(
                                i -> DoubleStream.of(data.time(i), data.samples()[i], waveform[i - snippet.origin()]))
                        .toArray());
    }
}
