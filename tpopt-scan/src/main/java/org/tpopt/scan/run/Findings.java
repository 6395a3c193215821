package org.tpopt.scan.run;

import java.util.List;
import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.condition.Interval;
import org.tpopt.scan.condition.Spectra;
import org.tpopt.scan.search.Clusters;
import org.tpopt.scan.search.Trigger;

/**
 * What a scan found in one detector. All lists are in order of time.
 *
 * @param extent from the first recorded time to the last
 * @param searched the times at which a signal's peak would have been found
 * @param spectrum the median over spans; empty if nothing was searched
 */
public record Findings(
        String detector,
        List<Trigger> triggers,
        Interval extent,
        List<Interval> searched,
        List<Interval> gated,
        Optional<Spectrum> spectrum) {
    static Findings merge(List<Span> spans, List<SpanResult> results, double clusterWindow) {
        List<Trigger> all = results.stream().flatMap(r -> r.triggers().stream()).toList();
        List<Spectrum> spectra =
                results.stream().flatMap(r -> r.spectrum().stream()).toList();
        return new Findings(
                spans.get(0).detector(),
                Clusters.loudest(all, Trigger::time, Trigger::stat, clusterWindow),
                new Interval(
                        spans.get(0).times().start(),
                        spans.get(spans.size() - 1).times().end()),
                Interval.union(
                        results.stream().flatMap(r -> r.searched().stream()).toList()),
                Interval.union(results.stream().flatMap(r -> r.gated().stream()).toList()),
                spectra.isEmpty() ? Optional.empty() : Optional.of(Spectra.median(spectra)));
    }
}
