package org.tpopt.scan.family.charts;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.gw.SourceModel;

/** Finds the template of a source, which is a row of the family's parameters. Safe for many threads. */
final class SourcePlacer {
    private final ChartSet set;
    private final SourceModel sources;
    private final Map<Integer, SourceModel.SourcePlacement> placements = new ConcurrentHashMap<>();

    /** Takes a source model that has placements. */
    SourcePlacer(ChartSet set, SourceModel sources) {
        this.set = set;
        this.sources = sources;
    }

    SourceModel.SourcePlacement in(int chart) {
        return placements.computeIfAbsent(
                chart,
                unused -> sources.placement(set.sampleParameters(chart), set.sampleCoordinates(chart))
                        .orElseThrow());
    }

    /**
     * In the one of some charts that it is likeliest to be an example of; empty if it is far from all. The pieces of a chart that
     * was cut up have the same examples, and differ in their bounds.
     */
    Optional<TemplatePoint> place(double[] source, int[] charts) {
        Optional<TemplatePoint> best = Optional.empty();
        double most = Double.NEGATIVE_INFINITY;
        for (int c : charts) {
            PhaseChart chart = set.charts().get(c);
            double score = in(c).logDensity(source) + Math.log(chart.examples());
            if (score > most) {
                float[] x = in(c).coordinates(source);
                float[] within = chart.within(x);
                for (int j = 0; j < x.length; j++) {
                    score -= Math.pow(x[j] - within[j], 2) / 2;
                }
                if (score > most) {
                    most = score;
                    best = Optional.of(new TemplatePoint(c, x));
                }
            }
        }
        return best;
    }
}
