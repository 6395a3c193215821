package org.tpopt.scan.family.charts;

import org.tpopt.api.Matrix;
import org.tpopt.scan.family.FrequencyGrid;

/**
 * The inner product of small changes of phase, sum(p(f) a(f) b(f)), once a constant and a slope are taken out of each,
 * since a search maximises over phase and time. Half a change's squared norm is the mismatch that it causes.
 */
final class PhaseMetric {
    private final double[] powers;

    /** The frequencies, less their mean and over their standard deviation. */
    private final double[] slope;

    private final double width;

    /** Takes each frequency's share p of the squared SNR. */
    PhaseMetric(FrequencyGrid grid, double[] powers) {
        this.powers = powers;
        slope = withoutMean(grid.hertz());
        width = Math.sqrt(Math.max(Double.MIN_NORMAL, dot(slope, slope)));
        double scale = 1 / width;
        for (int k = 0; k < slope.length; k++) {
            slope[k] *= scale;
        }
    }

    double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < powers.length; k++) {
            sum += powers[k] * a[k] * b[k];
        }
        return sum;
    }

    double[] withoutMean(double[] curve) {
        double mean = 0;
        for (int k = 0; k < powers.length; k++) {
            mean += powers[k] * curve[k];
        }
        double[] centred = new double[powers.length];
        for (int k = 0; k < powers.length; k++) {
            centred[k] = curve[k] - mean;
        }
        return centred;
    }

    /** The curve without its constant and its slope. */
    double[] project(double[] curve) {
        double[] projected = withoutMean(curve);
        double along = dot(projected, slope);
        for (int k = 0; k < powers.length; k++) {
            projected[k] -= along * slope[k];
        }
        return projected;
    }

    /** The seconds by which a change of phase brings the peak forward: the slope that {@link #project} takes out. */
    double advance(double[] curve) {
        return dot(curve, slope) / (2 * Math.PI * width);
    }

    /** The metric in the coordinates: the inner products of a Jacobian's projected rows. */
    double[][] gram(Matrix jacobian) {
        double[] means = weightedSums(powers, jacobian);
        double[] slopes = dots(slope, jacobian);
        double[][] gram = new double[PhaseChart.DIMENSION][];
        double[] row = new double[powers.length];
        for (int j = 0; j < gram.length; j++) {
            for (int k = 0, at = j * jacobian.columns(); k < row.length; k++) {
                row[k] = powers[k] * (jacobian.data()[at + k] - means[j] - slopes[j] * slope[k]);
            }
            gram[j] = weightedSums(row, jacobian);
        }
        return gram;
    }

    /** Of a projected curve with each row of a Jacobian, which then need not be projected. */
    double[] dots(double[] projected, Matrix jacobian) {
        double[] weighted = new double[powers.length];
        for (int k = 0; k < powers.length; k++) {
            weighted[k] = powers[k] * projected[k];
        }
        return weightedSums(weighted, jacobian);
    }

    /** All four in one loop, so that the processor overlaps them. */
    private static double[] weightedSums(double[] weights, Matrix jacobian) {
        float[] rows = jacobian.data();
        int length = jacobian.columns();
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int k = 0; k < weights.length; k++) {
            s0 += weights[k] * rows[k];
            s1 += weights[k] * rows[length + k];
            s2 += weights[k] * rows[2 * length + k];
            s3 += weights[k] * rows[3 * length + k];
        }
        return new double[] {s0, s1, s2, s3};
    }

    /** The projected curve as a vector whose Euclidean norm is its norm here. */
    void whiten(double[] curve, Matrix into, int row) {
        double[] projected = project(curve);
        for (int k = 0; k < powers.length; k++) {
            into.set(row, k, (float) (projected[k] * Math.sqrt(powers[k])));
        }
    }
}
