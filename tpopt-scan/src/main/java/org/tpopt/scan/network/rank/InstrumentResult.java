package org.tpopt.scan.network.rank;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.network.follow.Candidate;

/**
 * What the search found in one instrument. All lists are in order of time.
 *
 * @param tail the peaks that the noise's tail is learnt from, whatever their rank
 * @param extent from the first recorded time to the last
 * @param searched the times at which a signal's peak would have been found
 * @param spectrum the median over spans; empty if nothing was searched
 */
public record InstrumentResult(
        String instrument,
        List<RankedTrigger> triggers,
        List<SnrPeak> tail,
        List<Candidate> candidates,
        Interval extent,
        List<Interval> searched,
        List<Interval> gated,
        Optional<Spectrum> spectrum,
        List<Caveat> caveats) {
    /** The same, with more to say of the data. */
    public InstrumentResult withCaveats(List<Caveat> more) {
        List<Caveat> all = Stream.concat(caveats.stream(), more.stream()).toList();
        return new InstrumentResult(instrument, triggers, tail, candidates, extent, searched, gated, spectrum, all);
    }

    InstrumentResult withCandidates(List<Candidate> others) {
        return new InstrumentResult(instrument, triggers, tail, others, extent, searched, gated, spectrum, caveats);
    }

    /** The seconds in which any instrument was searched. */
    public static double searchedSeconds(List<InstrumentResult> found) {
        return Intervals.total(Intervals.union(
                found.stream().flatMap(one -> one.searched.stream()).toList()));
    }

    /** The times at which two or more instruments were searched. */
    public static List<Interval> coincident(List<InstrumentResult> found) {
        return shared(found, InstrumentResult::searched);
    }

    /** The times that two or more instruments have among theirs. */
    static List<Interval> shared(List<InstrumentResult> found, Function<InstrumentResult, List<Interval>> times) {
        List<Interval> shared = new ArrayList<>();
        for (int a = 0; a < found.size(); a++) {
            for (int b = 0; b < a; b++) {
                shared.addAll(Intervals.intersection(times.apply(found.get(a)), times.apply(found.get(b))));
            }
        }
        return Intervals.union(shared);
    }
}
