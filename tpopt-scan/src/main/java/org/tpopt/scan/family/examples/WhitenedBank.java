package org.tpopt.scan.family.examples;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.data.Whitener;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.OverlapSave;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.SnrPeak;

/**
 * A model, prepared for one spectrum, and the search with it. Each anchor is correlated with all the data; where one
 * responds, its {@link CellFilter} picks the best template of its cell; and where that is loud, the {@link NeighbourClimb}
 * finishes. The exact search correlates every template instead. Immutable.
 *
 * <p>The fractions below decide only where to look, and the sensitivity benchmark in {@code
 * benchmarks/scan} measures what they miss.
 */
final class WhitenedBank {
    /** An anchor responds at this fraction of the SNR threshold: its match with a signal, less a margin for noise. */
    private static final double RESPONSE_SHARE = 0.76;

    /** An SNR from the sampled series is measured exactly if it reaches this fraction of the threshold. */
    private static final double REFINED_SHARE = 0.98;

    /** The optimiser changes template only this far above the threshold; below, nearly all is noise. */
    private static final double CLIMB_SNR_FACTOR = 1.12;

    private final ExampleFamily model;
    private final Whitener whitener;
    private final boolean exact;
    private final AnchorFilters anchors;
    private final List<CellFilter> charts = new ArrayList<>();

    WhitenedBank(CellProducts products, Lanes lanes, Whitener whitener, boolean exact) {
        this.model = products.model();
        this.whitener = whitener;
        this.exact = exact;
        anchors = new AnchorFilters(model, lanes, whitener, exact, CellFilter.REACH);
        Map<Integer, float[]> coarse = new HashMap<>();
        for (BlockFilter filter : anchors.filters()) {
            int cell = charts.size();
            double spacing = whitener.rate() / filter.decimation() / BlockFilter.GRID;
            float[] weights = coarse.computeIfAbsent(filter.decimation(), unused -> meanSquares(spacing));
            charts.add(new CellFilter(
                    lanes, model.cells().get(cell), products.get(cell, spacing), filter, weights, whitener.rate()));
        }
    }

    /**
     * About what one holds: two sums for each pack of a chart, and for each anchor a filter at a rate near its band's
     * top.
     */
    static long bytes(ExampleFamily model) {
        long floats = 0;
        for (Links cell : model.cells()) {
            floats += 2L * Lanes.packs(cell.size()) * CellFilter.TAPS * Lanes.POINT;
            floats += 2L
                    * OverlapSave.blockFor(
                            model.templates().get(cell.templates()[0]).duration(),
                            model.band().high());
        }
        return floats * Float.BYTES;
    }

    /** Whether it can search data that were whitened by {@code other}. */
    boolean suits(Whitener other) {
        return whitener.weighsAs(other);
    }

    /** The peaks with an SNR of {@code threshold} or more that are in {@code times}, not yet clustered. */
    List<SnrPeak> search(Whitened data, List<Interval> times, double threshold, double clusterWindow) {
        if (times.isEmpty()) {
            return List.of();
        }
        int from = (int) data.sample(times.get(0).start());
        int to = (int) Math.ceil(data.sample(times.get(times.size() - 1).end()));
        List<TemplateGuess> candidates = candidates(data.samples(), from, to, threshold);
        candidates.removeIf(candidate -> Intervals.find(times, data.time(candidate.sample())) < 0);
        NeighbourClimb optimiser = new NeighbourClimb(model, data);
        List<SnrPeak> peaks = new ArrayList<>();
        for (TemplateGuess candidate : Clusters.loudest(
                candidates, TemplateGuess::sample, TemplateGuess::snr, PeakSearch.SAME * clusterWindow * data.rate())) {
            SnrPeak peak = optimiser.refine(candidate, exact ? Double.POSITIVE_INFINITY : CLIMB_SNR_FACTOR * threshold);
            if (peak.snr() >= threshold && Intervals.find(times, peak.time()) >= 0) {
                peaks.add(peak);
            }
        }
        return peaks;
    }

    private List<TemplateGuess> candidates(float[] samples, int from, int to, double threshold) {
        List<TemplateGuess> found = new ArrayList<>();
        double promising = REFINED_SHARE * threshold;
        if (exact) {
            anchors.correlate(
                    samples,
                    from,
                    to,
                    promising,
                    (template, filter, series, point, lane, origin) -> found.add(
                            new TemplateGuess(template, origin + point, Math.sqrt(Lanes.power(series, point, lane)))));
            return found;
        }
        CellFilter.Scratch scratch = new CellFilter.Scratch(model);
        anchors.correlate(
                samples, from, to, RESPONSE_SHARE * threshold, (anchor, filter, series, point, lane, origin) -> {
                    TemplateGuess best = charts.get(anchor)
                            .best(series, point, lane, origin, promising * Math.sqrt(filter.held()), scratch);
                    if (best != null) {
                        found.add(best);
                    }
                });
        return found;
    }

    /** The squared whitening gain, averaged over bins that are centred on the multiples of {@code spacing}. */
    private float[] meanSquares(double spacing) {
        int fine = 2 * Math.max(1, (int) (spacing * whitener.segment() / whitener.rate()));
        float[] weights = whitener.weights(spacing / fine);
        float[] means = new float[weights.length / fine + 2];
        for (int k = 0; k < weights.length; k++) {
            float half = weights[k] * weights[k] / (2 * fine);
            means[(k + fine / 2) / fine] += half;
            means[(k + fine / 2 - 1) / fine] += half;
        }
        return means;
    }
}
