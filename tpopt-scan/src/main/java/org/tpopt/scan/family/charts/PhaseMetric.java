package org.tpopt.scan.family.charts;

import java.util.Arrays;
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
        double[] centred = withoutMean(grid.hertz());
        width = Math.sqrt(Math.max(Double.MIN_NORMAL, dot(centred, centred)));
        slope = Arrays.stream(centred).map(value -> value / width).toArray();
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

    /** The rows of a Jacobian, projected. */
    double[][] project(Matrix jacobian) {
        double[][] rows = new double[jacobian.rows()][powers.length];
        for (int j = 0; j < rows.length; j++) {
            for (int k = 0; k < powers.length; k++) {
                rows[j][k] = jacobian.get(j, k);
            }
            rows[j] = project(rows[j]);
        }
        return rows;
    }

    /** The metric in the coordinates: the inner products of a Jacobian's projected rows. */
    double[][] gram(double[][] projected) {
        double[][] gram = new double[projected.length][projected.length];
        for (int j = 0; j < projected.length; j++) {
            for (int i = 0; i <= j; i++) {
                gram[j][i] = dot(projected[j], projected[i]);
                gram[i][j] = gram[j][i];
            }
        }
        return gram;
    }

    /** The projected curve as a vector whose Euclidean norm is its norm here. */
    void whiten(double[] curve, Matrix into, int row) {
        double[] projected = project(curve);
        for (int k = 0; k < powers.length; k++) {
            into.set(row, k, (float) (projected[k] * Math.sqrt(powers[k])));
        }
    }
}
