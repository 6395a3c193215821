package org.tpopt.scan.rank;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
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
    /** The same, with more to say of the data. */
    public Findings withCaveats(List<Caveat> more) {
        List<Caveat> all = Stream.concat(caveats.stream(), more.stream()).toList();
        return new Findings(instrument, triggers, tail, alerts, extent, searched, gated, spectrum, all);
    }

    Findings withAlerts(List<Alert> others) {
        return new Findings(instrument, triggers, tail, others, extent, searched, gated, spectrum, caveats);
    }

    /** The times at which two or more instruments were searched. */
    public static List<Interval> coincident(List<Findings> findings) {
        return shared(findings, Findings::searched);
    }

    /** The times that two or more instruments have among theirs. */
    static List<Interval> shared(List<Findings> findings, Function<Findings, List<Interval>> times) {
        List<Interval> shared = new ArrayList<>();
        for (int a = 0; a < findings.size(); a++) {
            for (int b = 0; b < a; b++) {
                shared.addAll(Intervals.intersection(times.apply(findings.get(a)), times.apply(findings.get(b))));
            }
        }
        return Intervals.union(shared);
    }
}
