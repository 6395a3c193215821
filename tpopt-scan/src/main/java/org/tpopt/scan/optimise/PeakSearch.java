package org.tpopt.scan.optimise;

import java.util.List;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Explainer;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.TemplateSet;

/** Finds the peaks of the SNR over a model's family, time and phase. Safe for many threads. */
public interface PeakSearch extends Explainer {
    /** Candidates within this fraction of the clustering window are one, whatever their chi-squared. */
    double SAME = 0.25;

    /**
     * The search that suits a model.
     *
     * @param exact whether to be the slow reference, which takes no shortcut in looking
     */
    static PeakSearch of(TemplateSet model, Lanes lanes, boolean exact) {
        return model.charts().isEmpty()
                ? new ExampleSearch(model, lanes, exact)
                : new ChartedSearch(model, lanes, exact);
    }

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

    TemplateSet model();

    @Override
    default List<Signal> signalsThrough(Whitened data, List<Interval> times, double leastSnr) {
        double spread = data.whitener().spread();
        List<Interval> peaks = Intervals.union(times.stream()
                .map(part -> new Interval(part.start() - spread, part.end() + model().longestSeconds()))
                .toList());
        return search(data, Intervals.intersection(peaks, data.usable()), leastSnr, model().clusterWindow())
                .peaks()
                .stream()
                .map(peak -> new Signal(Intervals.widen(peak.times(model()), spread), peak.snr()))
                .toList();
    }
}
