package org.tpopt.scan.family.charts;

import java.util.Arrays;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Lanes;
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

    /** A step that promises less than this in log likelihood, which is 0.05% of an SNR of 6, is not taken. */
    private static final double CONVERGED_ENERGY = 0.02;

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
    private final Lanes lanes;
    private final float[] turns;
    private final float[] sums = new float[Lanes.packs(BlockGrid.DELAYS) * Lanes.POINT];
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

    ChartDescent(BlockGrid grid, Lanes lanes) {
        this.grid = grid;
        this.lanes = lanes;
        turns = new float[2 * grid.widest];
        binned = new float[2 * grid.edges.length];
        turned = new float[binned.length];
        terms = new float[2 * grid.weights.length];
        powers = new float[grid.weights.length];
    }

    /** Starts at an anchor, whose {@link SampledChart#filterForDescent} is at hand. */
    void start(SampledChart chart, float[] anchor, float[] filter, float[] band, double startLag) {
        System.arraycopy(anchor, 0, x, 0, D);
        lag = startLag;
        moved = true;
        // The lag turns a fine bin by its coarse bin's first angle, and then by its place in that bin.
        int turn = SineTable.angle(lag / grid.size);
        for (int k = 0; k < turns.length / 2; k++) {
            turns[2 * k] = SineTable.cos(k * turn);
            turns[2 * k + 1] = SineTable.sin(k * turn);
        }

        for (int b = 0; b < chart.coarse; b++) {
            int lane = b % Lanes.WIDTH;
            if (lane == 0) {
                int pack = b / Lanes.WIDTH;
                lanes.sumOfProducts(band, filter, grid.packStarts[pack], grid.packStarts[pack + 1], turns, sums);
            }
            int angle = (grid.low + grid.edges[b]) * turn;
            float cos = SineTable.cos(angle);
            float sin = SineTable.sin(angle);
            binned[2 * b] = sums[lane] * cos - sums[Lanes.WIDTH + lane] * sin;
            binned[2 * b + 1] = sums[lane] * sin + sums[Lanes.WIDTH + lane] * cos;
        }
    }

    /**
     * Takes one step by the lowest coarse bins alone, in which an anchor is still near the signal. Over the whole band it may
     * be too far for a gradient to lead there. This is the paper's smoothing, which widens the basin of the first steps.
     */
    void approach(SampledChart chart, DescentMetric lowBand, double[][] curvature, int bins) {
        Arrays.fill(taken, 0);
        evaluate(bins, lowBand.slopes, true);
        step(chart.chart.bounds(), curvature, lowBand.timeVariance);
        turn(chart.coarse, lowBand.slopes);
        System.arraycopy(turned, 0, binned, 0, 2 * chart.coarse);
        move(taken, lowBand);
    }

    /**
     * Moves to the best of some lags nearby. A screen's lag suits only its own band, and over the whole band it is often on
     * a ripple beside the peak, from which no gradient leads there.
     */
    void alignInTime(SampledChart chart) {
        int bins = grid.edges.length - 1;
        Arrays.fill(binned, 2 * chart.coarse, binned.length, 0);
        lanes.innerProducts(grid.delays, Lanes.packs(BlockGrid.DELAYS), bins, binned, 0, sums);
        int chosen = 0;
        float most = 0;
        for (int d = 0; d < BlockGrid.DELAYS; d++) {
            float power = Lanes.power(sums, d / Lanes.WIDTH, d % Lanes.WIDTH);
            if (power > most) {
                most = power;
                chosen = d;
            }
        }
        lag += grid.delay(chosen);
        for (int b = 0, at = grid.delayPlace(chosen); b < chart.coarse; b++, at += Lanes.POINT) {
            float re = binned[2 * b];
            float im = binned[2 * b + 1];
            binned[2 * b] = re * grid.delays[at] + im * grid.delays[at + Lanes.WIDTH];
            binned[2 * b + 1] = im * grid.delays[at] - re * grid.delays[at + Lanes.WIDTH];
        }
    }

    /** Starts again where it is, from the fine bins, which sheds the error of the coarse ones. */
    void restart(SampledChart chart, float[] band) {
        chart.filter(x, lag, chart.count, terms);
        moved = false;
        for (int b = 0, i = 0; b < chart.coarse; b++) {
            float re = 0;
            float im = 0;
            for (int end = 2 * grid.edges[b + 1], at = grid.place(b); i < end; i += 2, at += Lanes.POINT) {
                float productRe = band[at] * terms[i] + band[at + Lanes.WIDTH] * terms[i + 1];
                terms[i + 1] = band[at + Lanes.WIDTH] * terms[i] - band[at] * terms[i + 1];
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
            double gain = step(chart.chart.bounds(), metric.gram, metric.timeVariance);
            if (gain * snr * snr < CONVERGED_ENERGY
                    || snr * (1 + MOST_GAIN_FACTOR * gain + UNPROMISED_SNR_SHARE) < goal) {
                break;
            }
        }
        moved |= reached > first;
        far = reached > FAR_SNR_FACTOR * first;
        move(best, metric);
        return reached;
    }

    private void move(double[] steps, DescentMetric metric) {
        lag += steps[D];
        for (int j = 0; j < D; j++) {
            x[j] += (float) steps[j];
            lag += metric.drift[j] * steps[j];
        }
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
    private double step(Matrix bounds, double[][] curvature, double timeVariance) {
        for (int j = 0; j < D; j++) {
            least[j] = Math.min(0, bounds.get(0, j) - x[j] - taken[j]);
            greatest[j] = Math.max(0, bounds.get(1, j) - x[j] - taken[j]);
        }
        BoxedQuadratic.minimise(curvature, gradient, least, greatest, SWEEPS, step);
        double time = gradient[D] / timeVariance;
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

    /** Turns the first coarse bins by the steps taken. */
    private void turn(int coarse, float[] slopes) {
        float s0 = (float) taken[0];
        float s1 = (float) taken[1];
        float s2 = (float) taken[2];
        float s3 = (float) taken[3];
        float time = (float) taken[D];
        for (int b = 0, at = 0; b < coarse; b++, at += D + 1) {
            float phase = slopes[at] * s0
                    + slopes[at + 1] * s1
                    + slopes[at + 2] * s2
                    + slopes[at + 3] * s3
                    + slopes[at + D] * time;
            int angle = SineTable.angle(phase * (-0.5 / Math.PI));
            turned[2 * b] = binned[2 * b] * SineTable.cos(angle) - binned[2 * b + 1] * SineTable.sin(angle);
            turned[2 * b + 1] = binned[2 * b] * SineTable.sin(angle) + binned[2 * b + 1] * SineTable.cos(angle);
        }
    }

    /** Returns |z| after the steps taken, and leaves the gradient of its logarithm. */
    private double evaluate(int coarse, float[] slopes, boolean atStart) {
        if (!atStart) {
            turn(coarse, slopes);
        }
        float[] bins = atStart ? binned : turned;
        float re = 0;
        float im = 0;
        for (int b = 0; b < coarse; b++) {
            re += bins[2 * b];
            im += bins[2 * b + 1];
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
            float across = unitRe * bins[2 * b + 1] - unitIm * bins[2 * b];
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
