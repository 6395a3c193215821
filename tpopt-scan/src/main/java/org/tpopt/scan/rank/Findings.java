package org.tpopt.scan.rank;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Caveat;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.optimise.SnrPeak;

/**
 * What a scan found in one instrument. All lists are in order of time.
 *
 * @param tail the peaks that the noise's tail is learnt from, whatever their rank
 * @param extent from the first recorded time to the last
 * @param searched the times at which a signal's peak would have been found
 * @param spectrum the median over spans; empty if nothing was searched
 */
public record Findings(
        String instrument,
        List<RankedTrigger> triggers,
        List<SnrPeak> tail,
        List<Alert> alerts,
        Interval extent,
        List<Interval> searched,
        List<Interval> gated,
        Optional<Spectrum> spectrum,
        List<Caveat> caveats) {
    /** The times at which two or more instruments were searched. */
    public static List<Interval> coincident(List<Findings> findings) {
        List<Interval> shared = new ArrayList<>();
        for (int a = 0; a < findings.size(); a++) {
            for (int b = 0; b < a; b++) {
                shared.addAll(Intervals.intersection(
                        findings.get(a).searched(), findings.get(b).searched()));
            }
        }
        return Intervals.union(shared);
    }
}
