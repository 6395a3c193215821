package org.tpopt.train.chart;

import org.tpopt.api.Options;
import org.tpopt.core.chart.Chart;
import org.tpopt.train.FitSettings;
import org.tpopt.train.common.FitJob;

/**
 * The shape of the tree to grow. With a budget, every path makes that many measurements. Without one, the tree is
 * wide and shallow, so that many observations share each chart, and a path ends when little of its signals is left
 * unmeasured. Those sizes were chosen on held-out black-hole waveforms, as the least that recover signals as well as a
 * dense bank does.
 *
 * @param noisy whether the rival of a signal is noise, and not other signals
 * @param sigma the standard deviation of a measurement about its noiseless value
 * @param budget the measurements on every path, or 0
 * @param allowance the multiplications that a path may spend on anything but measurements
 * @param charts about how many charts a search can end in
 * @param points the most points in a last chart
 * @param samples noisy samples to route
 * @param epochs rounds of training the directions and refitting the read-outs
 */
record TreeShape(
        boolean noisy, double sigma, int budget, long allowance, int charts, int points, int samples, int epochs) {
    /**
     * The share of the inner products' multiplications that all other arithmetic stays under. It is a limit that keeps
     * a budget comparable with a bank's.
     */
    private static final double OTHER_ARITHMETIC = 0.15;
    /**
     * An unseen signal differs from every example, which counts as noise of at least this level. Lower
     * trusts the examples more.
     */
    private static final double LEAST_SIGMA = 0.02;
    /** The same, for a family with no noise. On held-out digits at budget 7, it gained 0.004 of AUC over 0.1. */
    private static final double NOISELESS_SIGMA = 0.05;

    /** These five are round values: more charts and samples fit closer, and take longer. */
    private static final int MOST_CHARTS = 200;

    private static final int EXAMPLES_PER_CHART = 8;
    private static final int LEAST_SAMPLES = 300_000;
    private static final int SAMPLES_PER_CHART = 1500;
    private static final int SAMPLES_PER_EXAMPLE = 200;
    /**
     * A layer is worth having if it can tell this many ways onward. This and the next two are round values, which trade
     * a deep tree against a wide one.
     */
    private static final int LEAST_BRANCHES = 3;

    private static final int MOST_BRANCHES = 64;
    private static final int SAMPLES_PER_BRANCH = 32;
    /**
     * With half as many, a search of the reference family was under a tenth faster, and its match fell to about 0.97.
     */
    private static final int POINTS = 64;
    /**
     * Without a budget, a family that needs many anchors gets charts and points in proportion. A fixed 64 points lost
     * AUC and match on waveforms with higher modes.
     */
    private static final int ANCHORS_PER_CHART = 192;

    private static final int LEAST_CHARTS = 32;
    private static final int ANCHORS_PER_POINT = 64;
    /** Points grow with the noise above this. At 0.2, doubling them took that family from a match of 0.81 to 0.82. */
    private static final double USUAL_NOISE = 0.1;
    /** Without a budget, the sizes of a chart are multiples of this, which fill two of the widest SIMD vectors. */
    private static final int PANEL = 32;
    /** A family of no greater rank takes half a panel of directions a chart. */
    private static final int NARROW_RANK = 64;

    /**
     * Without a budget, a path may end after one chart if its signals have less energy than this unmeasured. At 0.03, a
     * wide family took a third chart: a third more multiplications for 0.001 of match on held-out signals.
     */
    private static final double UNMEASURED = 0.05;
    /** But not while it should still lead to more last charts than this. */
    private static final int MOST_UNUSED_QUOTA = 8;

    static double sigma(FitSettings settings) {
        return settings.noise() > 0 ? Math.max(settings.noise(), LEAST_SIGMA) : NOISELESS_SIGMA;
    }

    static TreeShape of(FitJob job, Options options, int anchors) {
        FitSettings settings = job.settings();
        int examples = job.examples().signals().rows();
        int length = job.examples().signals().columns();
        int budget = settings.budget().orElse(0);
        boolean noisy = settings.noise() > 0;
        int charts = budget == 0
                ? Math.max(LEAST_CHARTS, anchors / ANCHORS_PER_CHART)
                : Math.min(MOST_CHARTS, 6 * budget * budget);
        long samples =
                Math.min(Math.max(LEAST_SAMPLES, SAMPLES_PER_CHART * charts), (long) SAMPLES_PER_EXAMPLE * examples);
        return new TreeShape(
                noisy,
                sigma(settings),
                budget,
                budget == 0 ? Long.MAX_VALUE : (long) Math.ceil(OTHER_ARITHMETIC * budget * length) - 1,
                options.find(ChartFit.CHARTS).orElse(Math.min(charts, examples / EXAMPLES_PER_CHART)),
                budget == 0 ? points(anchors, settings.noise()) : POINTS,
                options.find(ChartFit.SAMPLES).orElse((int) samples),
                // Training needs noise to rank signals against, and gains nothing once nearly all is measured.
                noisy && budget > 0 ? options.get(ChartFit.EPOCHS) : 0);
    }

    /** Fainter signals are routed less surely, so a last chart must tell up to twice as many apart. */
    private static int points(int anchors, double noise) {
        double wanted = Math.max(1, Math.min(2, noise / USUAL_NOISE)) * anchors / ANCHORS_PER_POINT;
        return Math.max(POINTS, (int) wanted / PANEL * PANEL);
    }

    /**
     * How much more than its share the mean signal counts when directions are chosen. Every signal has much of the
     * mean, so it tells them from noise, while the spread about it only tells them from one another.
     */
    float meanEmphasis() {
        return noisy ? (budget > 0 ? 1 : 0.5f) : 0;
    }

    /** The directions of a chart that leads to {@code quota} last charts; a path measures {@code rank} at most. */
    int width(int measured, double quota, int rank) {
        return Math.min(
                rank - measured, budget == 0 ? unbudgetedWidth(rank) : (budget - measured) / layers(measured, quota));
    }

    /** Half the rank at most, which leaves something to measure after the root. */
    private static int unbudgetedWidth(int rank) {
        return Math.min(rank > NARROW_RANK ? PANEL : PANEL / 2, (rank + 1) / 2);
    }

    /** Whether a path ends here. Each further chart costs more than the last, so it must promise more. */
    boolean ends(int measured, int rank, double quota, double unmeasured) {
        double charts = (double) measured / unbudgetedWidth(rank);
        return measured == rank
                || (budget > 0
                        ? measured == budget
                        : quota <= MOST_UNUSED_QUOTA && unmeasured < UNMEASURED * charts * charts);
    }

    /** The ways onward from a chart of {@code width} directions, which may spend a quarter of {@code left} on them. */
    int branches(int measured, int width, double quota, int routed, long left) {
        int layersLeft = budget > 0 ? layers(measured - width, quota) - 1 : 1;
        long wanted = Math.round(StrictMath.pow(quota, 1.0 / Math.max(1, layersLeft)));
        long affordable = Math.min(routed / SAMPLES_PER_BRANCH, left / 4 / Chart.moveCost(1, measured));
        return (int) Math.max(1, Math.min(MOST_BRANCHES, Math.min(wanted, affordable)));
    }

    /** The most points that a last chart may have, with {@code left} multiplications to spend. */
    int readOutPoints(int measured, long left) {
        long fixed = Chart.readOutCost(0, measured);
        long affordable = (left - fixed) / (Chart.readOutCost(1, measured) - fixed);
        return (int) Math.max(1, Math.min(points, affordable));
    }

    /** The layers still to come within the budget, this one included. */
    private int layers(int measured, double quota) {
        int affordable = 1 + (int) Math.round(Math.log(Math.max(1, quota)) / Math.log(LEAST_BRANCHES));
        return Math.min(affordable, budget - measured);
    }
}
