package org.tpopt.scan.family.charts;

import java.util.Arrays;
import org.tpopt.api.Matrix;
import org.tpopt.scan.dsp.BoxedQuadratic;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.family.ChiSquared;

/**
 * The solver in a chart: the paper's descent along the Jacobian, in the coordinates and time together, with the phase
 * maximised in closed form. The data are first heterodyned by the starting template into coarse bins u, after which
 *
 * <pre>z(s) = sum(u exp(-i g's)),   d log|z| / ds = Im(z* sum(g u exp(-i g's))) / |z|^2</pre>
 *
 * A step is that gradient times the inverse of the {@link DescentMetric}, kept within the chart's bounds. For one
 * thread.
 */
final class ChartDescent {
    private static final int D = PhaseChart.DIMENSION;

    /** From one set of coarse bins. Newton's steps converge in fewer near a signal, and a long descent starts again. */
    private static final int MOST_STEPS = 6;

    /** Of the solver for one step. The coordinates are nearly orthonormal, so few are needed. */
    private static final int SWEEPS = 12;

    /** A step that promises the SNR less than this share is not taken. */
    private static final double CONVERGED_SNR_SHARE = 5e-4;

    /**
     * The most that the SNR is taken to gain yet, over the share that the metric promises. A descent that would miss
     * its goal even so gives up, as most in noise do. It was set by hand: the sensitivity benchmark measures what the
     * search's shortcuts lose together.
     */
    private static final double MOST_GAIN_FACTOR = 1.6;

    /** A further share of the SNR that it is taken to gain, for the error of the coarse bins. Set by hand too. */
    private static final double UNPROMISED_SNR_SHARE = 0.03;

    /** A descent went far if it raised the SNR by this factor. */
    private static final double FAR_SNR_FACTOR = 1.01;

    /** Where the descent is: the coordinates, and the lag in the block. */
    final float[] x = new float[D];

    double lag;

    private boolean far;

    /** Whether the terms are of another point than this. */
    private boolean moved;

    private final BlockGrid grid;
    private final float[] binned;
    private final float[] turned;
    private final float[] terms;
    private final float[] powers;
    private final double[] taken = new double[D + 1];
    private final double[] gradient = new double[D + 1];
    private final double[] step = new double[D];
    private final double[] least = new double[D];
    private final double[] greatest = new double[D];
    private final double[] best = new double[D + 1];

    ChartDescent(BlockGrid grid) {
        this.grid = grid;
        binned = new float[2 * grid.edges.length];
        turned = new float[binned.length];
        terms = new float[2 * grid.weights.length];
        powers = new float[grid.weights.length];
    }

    /** Starts at an anchor, whose filter is at hand, and at a whole lag. */
    void start(SampledChart chart, int anchor, float[] filter, float[] band, int wholeLag) {
        System.arraycopy(chart.chart.anchors().data(), anchor * D, x, 0, D);
        lag = wholeLag;
        moved = true;
        float[] twiddles = grid.twiddles;
        int mask = twiddles.length - 1;
        int at = 2 * grid.low * wholeLag;
        for (int b = 0, i = 0; b < chart.coarse; b++) {
            float re = 0;
            float im = 0;
            for (int end = 2 * grid.edges[b + 1]; i < end; i += 2, at += 2 * wholeLag) {
                float productRe = band[i] * filter[i] + band[i + 1] * filter[i + 1];
                float productIm = band[i + 1] * filter[i] - band[i] * filter[i + 1];
                float cos = twiddles[at & mask];
                float sin = twiddles[(at + 1) & mask];
                re += productRe * cos - productIm * sin;
                im += productRe * sin + productIm * cos;
            }
            binned[2 * b] = re;
            binned[2 * b + 1] = im;
        }
    }

    /** Starts again where it is, from the fine bins, which sheds the error of the coarse ones. */
    void restart(SampledChart chart, float[] band) {
        chart.filter(x, lag, terms);
        moved = false;
        for (int b = 0, i = 0; b < chart.coarse; b++) {
            float re = 0;
            float im = 0;
            for (int end = 2 * grid.edges[b + 1]; i < end; i += 2) {
                float productRe = band[i] * terms[i] + band[i + 1] * terms[i + 1];
                terms[i + 1] = band[i + 1] * terms[i] - band[i] * terms[i + 1];
                terms[i] = productRe;
                re += productRe;
                im += terms[i + 1];
            }
            binned[2 * b] = re;
            binned[2 * b + 1] = im;
        }
    }

    void returnTo(float[] coordinates, double earlierLag) {
        System.arraycopy(coordinates, 0, x, 0, D);
        lag = earlierLag;
        moved = true;
    }

    /** Multiplies each coarse bin by a weight, until the next start. */
    void weigh(double[] weights) {
        for (int i = 0; i < 2 * weights.length; i++) {
            binned[i] *= (float) weights[i >> 1];
        }
    }

    /** The exact sums where it is, for a template of which each coarse bin has the given share in the data. */
    ChiSquared measure(SampledChart chart, float[] band, double[] shares) {
        if (moved) {
            restart(chart, band);
        }
        for (int b = 0; b < chart.coarse; b++) {
            for (int k = grid.edges[b]; k < grid.edges[b + 1]; k++) {
                powers[k] = (float) (chart.powers[k] * shares[b]);
            }
        }
        return ChiSquared.of(terms, powers, chart.count);
    }

    /** Moves uphill, and returns the SNR that it reached. It may stop short if {@code goal} is out of reach. */
    double descend(SampledChart chart, DescentMetric metric, double goal) {
        double scale = Math.sqrt(2 / (grid.size * metric.energy));
        Arrays.fill(taken, 0);
        Arrays.fill(best, 0);
        double first = 0;
        double reached = 0;
        for (int count = 0; count < MOST_STEPS; count++) {
            double snr = scale * evaluate(chart.coarse, metric.slopes, count == 0);
            if (!(snr > reached)) {
                break;
            }
            first = count == 0 ? snr : first;
            reached = snr;
            System.arraycopy(taken, 0, best, 0, D + 1);
            double gain = step(chart.chart.bounds(), metric);
            if (gain < CONVERGED_SNR_SHARE || snr * (1 + MOST_GAIN_FACTOR * gain + UNPROMISED_SNR_SHARE) < goal) {
                break;
            }
        }
        moved |= reached > first;
        far = reached > FAR_SNR_FACTOR * first;
        lag += best[D];
        for (int j = 0; j < D; j++) {
            x[j] += (float) best[j];
            lag += metric.drift[j] * best[j];
        }
        return reached;
    }

    /** The gradient of log |z| where it has just started: by each coordinate, and last by time. */
    double[] gradient(SampledChart chart, DescentMetric metric) {
        evaluate(chart.coarse, metric.slopes, true);
        return gradient.clone();
    }

    /** Whether the last descent gained so much that its coarse bins may have held it back. */
    boolean wentFar() {
        return far;
    }

    /** Adds the next step to those taken, and returns what the metric promises log |z| for the whole of it. */
    private double step(Matrix bounds, DescentMetric metric) {
        for (int j = 0; j < D; j++) {
            least[j] = Math.min(0, bounds.get(0, j) - x[j] - taken[j]);
            greatest[j] = Math.max(0, bounds.get(1, j) - x[j] - taken[j]);
        }
        BoxedQuadratic.minimise(metric.gram, gradient, least, greatest, SWEEPS, step);
        double time = gradient[D] / metric.timeVariance;
        double gain = gradient[D] * time / 2;
        for (int j = 0; j < D; j++) {
            gain += gradient[j] * step[j] / 2;
        }
        // Beyond a radian, the parabola says little.
        double share = gain > 0.5 ? Math.sqrt(0.5 / gain) : 1;
        taken[D] += share * time;
        for (int j = 0; j < D; j++) {
            taken[j] += share * step[j];
        }
        return gain;
    }

    /** Returns |z| after the steps taken, and leaves the gradient of its logarithm. */
    private double evaluate(int coarse, float[] slopes, boolean atStart) {
        float re = 0;
        float im = 0;
        for (int b = 0; b < coarse; b++) {
            float binRe = binned[2 * b];
            float binIm = binned[2 * b + 1];
            if (!atStart) {
                double phase = 0;
                for (int j = 0; j <= D; j++) {
                    phase += slopes[b * (D + 1) + j] * taken[j];
                }
                int angle = SineTable.angle(phase * (-0.5 / Math.PI));
                float turnedRe = binRe * SineTable.cos(angle) - binIm * SineTable.sin(angle);
                binIm = binRe * SineTable.sin(angle) + binIm * SineTable.cos(angle);
                binRe = turnedRe;
            }
            turned[2 * b] = binRe;
            turned[2 * b + 1] = binIm;
            re += binRe;
            im += binIm;
        }
        double power = (double) re * re + (double) im * im;
        float g0 = 0;
        float g1 = 0;
        float g2 = 0;
        float g3 = 0;
        float time = 0;
        float unitRe = (float) (re / power);
        float unitIm = (float) (im / power);
        for (int b = 0, at = 0; b < coarse; b++, at += D + 1) {
            float across = unitRe * turned[2 * b + 1] - unitIm * turned[2 * b];
            g0 += across * slopes[at];
            g1 += across * slopes[at + 1];
            g2 += across * slopes[at + 2];
            g3 += across * slopes[at + 3];
            time += across * slopes[at + D];
        }
        gradient[0] = g0;
        gradient[1] = g1;
        gradient[2] = g2;
        gradient[3] = g3;
        gradient[D] = time;
        return Math.sqrt(power);
    }
}
