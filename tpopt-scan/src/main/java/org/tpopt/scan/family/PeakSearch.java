package org.tpopt.scan.family;

import java.util.List;
import java.util.Optional;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.SignalFinder;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Intervals;

/** Finds the peaks of the SNR over a model's family, time and phase. Safe for many threads. */
public interface PeakSearch extends SignalFinder {
    /** Candidates within this fraction of the clustering window are one, whatever their chi-squared. */
    double SAME = 0.25;

    /**
     * What a search found.
     *
     * @param peaks not yet clustered
     * @param runnersUp the peaks that a slightly louder one displaced. Among many templates one
     *     often wins by chance, so a runner-up may be the likelier signal.
     */
    record Peaks(List<SnrPeak> peaks, List<SnrPeak> runnersUp) {}

    /** Those with an SNR of {@code threshold} or more that are in {@code times}. */
    Peaks search(Whitened data, List<Interval> times, double threshold, double clusterWindow);

    TemplateFamily model();

    /** The member whose loudest part is at a sample, if it accounts for the {@link ExcessEnergy} there. */
    Optional<SnrPeak> loudPeakAt(Whitened data, int sample);

    @Override
    default Optional<Interval> signalAt(Whitened data, int peak) {
        return loudPeakAt(data, peak)
                .map(found -> ExcessEnergy.of(found, model(), data).times());
    }

    @Override
    default List<Signal> signalsThrough(Whitened data, List<Interval> times, double leastSnr) {
        double spread = data.whitener().spread();
        List<Interval> peaks = Intervals.union(times.stream()
                .map(part -> new Interval(part.start() - spread, part.end() + model().longestSeconds()))
                .toList());
        return search(data, Intervals.intersection(peaks, data.usable()), leastSnr, model().clusterWindow())
                .peaks()
                .stream()
                .map(peak -> new Signal(
                        Intervals.widen(peak.times(model()), spread),
                        peak.snr(),
                        peak.time() - peak.times(model()).start()))
                .toList();
    }
}
