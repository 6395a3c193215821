package org.tpopt.scan.run;

import java.util.List;
import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.optimise.SnrPeak;

/**
 * What one span found.
 *
 * @param peaks not yet ranked, so that any statistic can reuse them; they reach a little past each end of the span, and
 *     merging removes the doubles
 * @param spectrum empty if the span had too little usable data
 * @param problems a message for each file that could not be read
 */
public record SpanResult(
        List<SnrPeak> peaks,
        List<Interval> searched,
        List<Interval> gated,
        Optional<Spectrum> spectrum,
        List<String> problems) {
    /** With only what is to be merged. */
    SpanResult reduced(List<SnrPeak> kept, boolean keepsSpectrum) {
        return new SpanResult(kept, searched, gated, spectrum.filter(unused -> keepsSpectrum), problems);
    }
}
