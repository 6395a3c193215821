package org.tpopt.scan.family.charts;

import java.util.Arrays;

/**
 * The metric of a chart and of time, for the power p that each coarse bin has: G = sum(p g g') / sum(p), where g is the
 * phase's slope along each variable, less its mean. Near a true signal, log |z| falls by s'Gs / 2 over a step s. What
 * time can undo is taken out of the coordinates' slopes, so that time is a variable apart. Immutable.
 */
final class DescentMetric {
    private static final int D = PhaseChart.DIMENSION;

    /** sum(p). */
    final double energy;

    /** For each coarse bin in turn, the D + 1 slopes. */
    final float[] slopes;

    /** The samples by which a unit of each coordinate moves the peak, when the time variable is held. */
    final double[] drift = new double[D];

    final double[][] gram = new double[D][D];
    final double timeVariance;

    private final double[][] raw;
    private final double[] powers;

    /** Takes the slopes of a {@link SampledChart}, and each coarse bin's power. */
    DescentMetric(double[][] raw, double[] powers) {
        this.raw = raw;
        this.powers = powers;
        energy = Arrays.stream(powers).sum();
        double[][] centred = new double[D + 1][];
        double[] ones = new double[powers.length];
        Arrays.fill(ones, 1);
        Arrays.setAll(centred, j -> less(raw[j], mean(raw[j], ones), ones));
        timeVariance = Math.max(Double.MIN_NORMAL, mean(centred[D], centred[D]));
        for (int j = 0; j < D; j++) {
            drift[j] = -mean(centred[j], centred[D]) / timeVariance;
            centred[j] = less(centred[j], -drift[j], centred[D]);
            for (int i = 0; i <= j; i++) {
                gram[j][i] = mean(centred[j], centred[i]);
                gram[i][j] = gram[j][i];
            }
        }
        slopes = new float[powers.length * (D + 1)];
        for (int i = 0; i < slopes.length; i++) {
            slopes[i] = (float) centred[i % (D + 1)][i / (D + 1)];
        }
    }

    /** The metric when each coarse bin's power is multiplied by a weight. */
    DescentMetric weighed(double[] weights) {
        double[] weighed = new double[powers.length];
        Arrays.setAll(weighed, b -> powers[b] * weights[b]);
        return new DescentMetric(raw, weighed);
    }

    private double mean(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < powers.length; k++) {
            sum += powers[k] * a[k] * b[k];
        }
        return sum / energy;
    }

    private static double[] less(double[] a, double factor, double[] b) {
        double[] rest = new double[a.length];
        Arrays.setAll(rest, k -> a[k] - factor * b[k]);
        return rest;
    }
}
