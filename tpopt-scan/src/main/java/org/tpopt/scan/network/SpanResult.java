package org.tpopt.scan.network;

import java.util.List;
import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.network.follow.Candidate;
import org.tpopt.scan.pipeline.ScanTask;

/**
 * What one span found.
 *
 * @param peaks not yet ranked, so that any statistic can reuse them; they reach a little past each end of the span, and
 *     merging removes the doubles
 * @param tail the louder peaks and runners-up within the span, from which the noise's tail is learnt
 * @param candidates the peaks and runners-up that are worth following up
 * @param spectrum empty if the span had too little usable data
 * @param problems a message for each file that could not be read
 */
record SpanResult(
        List<SnrPeak> peaks,
        List<SnrPeak> tail,
        List<Candidate> candidates,
        List<Interval> searched,
        List<Interval> gated,
        Optional<Spectrum> spectrum,
        List<Caveat> caveats,
        List<String> problems)
        implements ScanTask.Outcome {}
