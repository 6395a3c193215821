package org.tpopt.scan.family.charts;

import java.util.Arrays;

/** Starts the descents from the anchors of one {@link AnchorScreen}. For one thread. */
final class DescentStarts {
    /**
     * The first step adds this many times the whole band's curvature. Otherwise noise would carry it far in directions that
     * only higher frequencies fix. At 0.5, 3 of 700 simulated signals of SNR 16 ended on a poor maximum.
     */
    private static final double WHOLE_BAND_WEIGHT = 2;

    private final SampledChart chart;
    private final MergedAnchors anchors;

    /** The coarse bins that reach into the screen's band. */
    private final int coarse;

    /** The metric of that band, and the curvature that is assumed for a step within it. */
    private final DescentMetric metric;

    private final double[][] curvature;

    /** Of the points from which a descent has started, over the whole band. */
    private final float[][] wholeFilters;

    /** Takes the metric of the screen's band, and the fine bin at which that ends. */
    DescentStarts(SampledChart chart, MergedAnchors anchors, DescentMetric metric, int end) {
        this.chart = chart;
        this.anchors = anchors;
        this.metric = metric;
        coarse =
                (int) Arrays.stream(chart.grid.edges).filter(edge -> edge < end).count();
        curvature = new double[metric.gram.length][metric.gram.length];
        for (int j = 0; j < curvature.length; j++) {
            for (int i = 0; i < curvature.length; i++) {
                curvature[j][i] = metric.gram[j][i] + WHOLE_BAND_WEIGHT * chart.metric.gram[j][i];
            }
        }
        wholeFilters = new float[anchors.points().size()][];
    }
    /** The points from which to descend where an anchor has responded: itself, or if thorough all that it stands for. */
    int[] points(int anchor, boolean thorough) {
        return thorough ? anchors.sources().get(anchor) : new int[] {anchor};
    }
    /** Starts a descent at one of those, at the lag at which it would have responded, and brings it near enough for steps over the whole band. */
    void start(ChartDescent descent, int anchor, int point, float[] band, double anchorLag) {
        float[] x = anchors.points().get(point);
        double lag = anchorLag;
        for (int j = 0; j < x.length; j++) {
            lag += metric.drift[j] * (x[j] - anchors.points().get(anchor)[j]);
        }
        if (wholeFilters[point] == null) {
            wholeFilters[point] = chart.filterForDescent(x);
        }
        descent.start(chart, x, wholeFilters[point], band, lag);
        descent.approach(chart, metric, curvature, coarse);
        descent.alignInTime(chart);
    }
}
