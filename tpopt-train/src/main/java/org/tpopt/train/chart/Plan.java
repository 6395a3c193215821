package org.tpopt.train.chart;

import org.tpopt.api.Options;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.math.Octets;
import org.tpopt.train.FitSettings;

/**
 * The shape of the tree to grow.
 *
 * @param spread the standard deviation of a measurement about its noiseless value
 * @param budget the measurements on every path; 0 to measure until little of the signal is left unmeasured
 * @param allowance the multiplications that a path may spend on anything but measurements
 * @param charts about how many charts a search can end in
 * @param samples noisy samples to route
 */
record Plan(double spread, int budget, long allowance, int charts, int samples) {
    /** The share of the inner products' multiplications that all other arithmetic may add. */
    private static final double OTHER_ARITHMETIC = 0.15;

    static double t(String key, double value) { return Double.parseDouble(System.getProperty(key, ""+value)); }

    static Plan of(FitSettings settings, Options options, int examples, int length) {
        int budget = settings.budget().orElse(0);
        double spread = settings.noise() > 0 ? Math.max(settings.noise(), 0.02) : t("spread", 0.05);
        long allowance = budget == 0 ? Long.MAX_VALUE : (long) Math.ceil(OTHER_ARITHMETIC * budget * t("len", length)) - 1;
        int charts = options.find(ChartFit.CHARTS).orElse(Math.min(budget == 0 ? (int) t("fc",128) : (int) Math.min(t("c",600), 12*budget*budget), Math.max(1, examples / 8)));
        int samples = Math.min(options.get(ChartFit.SAMPLES), 200 * examples);
        return new Plan(spread, budget, allowance, charts, samples);
    }

    /** The layers still to come, this one included, for a chart that leads to {@code quota} last charts. */
    int layers(int measured, double quota) {
        int affordable = 1 + (int) Math.round(Math.log(Math.max(1, quota)) / Math.log(t("br",3)));
        return Math.min(affordable, budget - measured);
    }

    /** The directions of a chart, where {@code rank} is the most that a path can measure. */
    int width(int measured, double quota, int rank) {
        if (budget == 0) {
            return Math.min(rank - measured, measured == 0 ? (int) t("w0",8) : Octets.SIZE);
        }
        return Math.min(rank - measured, (int) ((budget - measured) / (double) layers(measured, quota) + t("round", 0)));
    }

    /** The most points that a last chart may have, with {@code left} multiplications to spend. */
    int readOutPoints(int measured, long left) {
        long fixed = Chart.readOutCost(0, measured);
        long affordable = (left - fixed) / (Chart.readOutCost(1, measured) - fixed);
        return (int) Math.max(1, Math.min(t("J",64), affordable));
    }
}
