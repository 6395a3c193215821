package org.tpopt.scan.run;

import java.util.List;
import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.optimise.SnrPeak;

/**
 * What one span found.
 *
 * @param peaks they reach a little past each end of the span, and merging removes the doubles
 * @param spectrum empty if the span had too little usable data
 * @param problems a message for each file that could not be read
 */
public record SpanResult(
        List<SnrPeak> peaks,
        List<Interval> searched,
        List<Interval> gated,
        Optional<Spectrum> spectrum,
        List<String> problems) {
    SpanResult withoutSpectrum() {
        return new SpanResult(peaks, searched, gated, Optional.empty(), problems);
    }
}
