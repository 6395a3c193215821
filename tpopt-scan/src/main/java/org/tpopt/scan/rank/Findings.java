package org.tpopt.scan.rank;

import java.util.List;
import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;

/**
 * What a scan found in one instrument. All lists are in order of time.
 *
 * @param extent from the first recorded time to the last
 * @param searched the times at which a signal's peak would have been found
 * @param spectrum the median over spans; empty if nothing was searched
 */
public record Findings(
        String instrument,
        List<RankedTrigger> triggers,
        Interval extent,
        List<Interval> searched,
        List<Interval> gated,
        Optional<Spectrum> spectrum) {}
