package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.SineTable;

/**
 * The geometry: a chart on a block's bins, as its ratio to a reference, in one spectrum. It makes the filter of any of
 * its points. Immutable.
 */
final class SampledChart {
    private static final int D = PhaseChart.DIMENSION;

    /** Bins at the top that hold less than this share of the squared SNR are left out. */
    private static final double NEGLIGIBLE_SHARE = 2e-4;

    /** A screen's samples in the inverse of its bandwidth. With fewer, a peak would be lost between two of them. */
    private static final double SAMPLES_PER_PEAK = 5;

    /** The share of its top from which the screen's filter fades out. A soft edge keeps the filter short. */
    private static final double FADE_FROM = 0.9;

    /** The share at which it has faded out. */
    private static final double FADE_TO = 1.2;

    /**
     * The least share of the squared SNR that the screen sees, where the noise is worse at low frequencies than at the
     * fit.
     */
    private static final double LEAST_SCREENED_SHARE = 0.7;

    /** Turns are summed as floats in this unit, and shifted up into a {@link SineTable} angle. */
    private static final int FRACTION_BITS = 18;

    final int index;
    final PhaseChart chart;
    final BlockGrid grid;

    /** Samples by which a signal's peak follows the lag at which its filter responds. */
    final int shift;

    /** The fine bins and the coarse bins in use. */
    final int count;

    final int coarse;

    /** |w A|^2 in each fine bin, and its sum in each coarse one. */
    final float[] powers;

    final double[] coarsePowers;

    /** The samples by which the edge of each coarse bin comes before the peak. */
    final double[] leads;

    /** In the middle of each coarse bin: radians for a unit of each coordinate, and last for a sample of time. */
    final double[][] slopes = new double[D + 1][];

    /** The unweighted energy of the amplitude, 2 integral of A^2 df. */
    final double energy;

    /** Whether the spectrum leaves any of the signal. */
    final boolean searchable;

    /** The hertz up to which anchors screen: the fit's, unless this spectrum leaves little below that. */
    final double screenTop;

    /** The least and the greatest of the leads. */
    final DoubleSummaryStatistics leadRange;

    private final float[] amplitude;
    private final int[] angles;
    private final float[][] jacobian = new float[D][];

    SampledChart(ChartSet set, int index, float[] referencePhase, int shift, BlockGrid grid) {
        this.index = index;
        this.chart = set.charts().get(index);
        this.grid = grid;
        this.shift = shift;
        int bins = grid.weights.length;
        amplitude = new float[bins];
        powers = new float[bins];
        double[] sums = new double[grid.edges.length - 1];
        double squares = 0;
        double kept = 0;
        for (int b = 0; b < sums.length; b++) {
            for (int k = grid.edges[b]; k < grid.edges[b + 1]; k++) {
                float whole = (float) Math.max(0, grid.fine.at(k, chart.amplitude(), 0));
                // Where the data were taken out, a block holds only leakage, which the norm would not count.
                amplitude[k] = grid.weights[k] > 0 ? whole : 0;
                kept += amplitude[k] * amplitude[k];
                powers[k] = amplitude[k] * amplitude[k] * grid.weights[k] * grid.weights[k];
                sums[b] += powers[k];
                squares += whole * whole;
            }
        }
        searchable = kept > NEGLIGIBLE_SHARE * squares;
        energy = 2 * squares * grid.spacing;
        coarse = Math.min(sums.length, Math.max(4, Quantiles.index(sums, 1 - NEGLIGIBLE_SHARE) + 1));
        count = grid.edges[coarse];
        coarsePowers = Arrays.copyOf(sums, coarse);
        screenTop = Math.max(
                chart.screenTop(),
                (grid.low + grid.edges[Quantiles.index(sums, LEAST_SCREENED_SHARE) + 1]) * grid.spacing);
        angles = new int[count];
        for (int k = 0; k < count; k++) {
            double ratio = grid.fine.at(k, chart.phase(), 0) - grid.fine.at(k, referencePhase, 0);
            angles[k] = SineTable.angle(ratio / (2 * Math.PI) - (double) (grid.low + k) * shift / grid.size);
        }
        for (int j = 0; j < D; j++) {
            jacobian[j] = sampled(chart.jacobian().data(), j * chart.jacobian().columns());
        }
        float[] lead = set.grid().leads(chart.phase(), 0);
        leads = new double[coarse + 1];
        Arrays.setAll(leads, b -> grid.fine.at(Math.min(bins - 1, grid.edges[b]), lead, 0) * grid.spacing * grid.size);
        leadRange = Arrays.stream(leads).summaryStatistics();
        Arrays.setAll(slopes, j -> new double[coarse]);
        for (int b = 0; b < coarse; b++) {
            int middle = (grid.edges[b] + grid.edges[b + 1]) / 2;
            for (int j = 0; j < D; j++) {
                slopes[j][b] = 2 * Math.PI * jacobian[j][middle] / (1 << FRACTION_BITS);
            }
            slopes[D][b] = -2 * Math.PI * (grid.low + middle) / grid.size;
        }
    }

    private float[] sampled(float[] radians, int offset) {
        float[] turns = new float[count];
        for (int k = 0; k < count; k++) {
            turns[k] = (float) (grid.fine.at(k, radians, offset) * ((1 << FRACTION_BITS) / (2 * Math.PI)));
        }
        return turns;
    }

    /** Writes the filter of the point x, delayed by {@code lag} samples, as plain complex. */
    void filter(float[] x, double lag, float[] out) {
        int turn = SineTable.angle(-lag / grid.size);
        int delay = SineTable.angle(-lag * grid.low / grid.size);
        float[] j0 = jacobian[0];
        float[] j1 = jacobian[1];
        float[] j2 = jacobian[2];
        float[] j3 = jacobian[3];
        for (int k = 0; k < count; k++, delay += turn) {
            int offset = (int) (x[0] * j0[k] + x[1] * j1[k] + x[2] * j2[k] + x[3] * j3[k]);
            int angle = angles[k] + delay + (offset << (Integer.SIZE - FRACTION_BITS));
            out[2 * k] = amplitude[k] * SineTable.cos(angle);
            out[2 * k + 1] = amplitude[k] * SineTable.sin(angle);
        }
    }

    /**
     * What turns a filter into its screening filter.
     *
     * @param gains for each fine bin: the fade, scaled so that |z|^2 has mean 2 in noise
     * @param points the length of the screen's transform
     * @param held the share of the squared SNR that the screen sees
     */
    record Screen(float[] gains, int points, double held) {
        float[] apply(float[] filter) {
            float[] screening = new float[2 * points];
            for (int i = 0; i < 2 * gains.length; i++) {
                screening[i] = filter[i] * gains[i >> 1];
            }
            return screening;
        }
    }

    /** The screen up to {@code top} hertz, at the lowest rate that suits it. */
    Screen screen(double top) {
        int used = (int) Math.max(1, Math.min(count, FADE_TO * top / grid.spacing - grid.low));
        double[] fade = new double[used];
        double overlap = 0;
        double norm = Double.MIN_NORMAL;
        double mean = 0;
        double squares = 0;
        for (int k = 0; k < used; k++) {
            double past = Math.max(0, ((grid.low + k) * grid.spacing / top - FADE_FROM) / (FADE_TO - FADE_FROM));
            fade[k] = past == 0 ? 1 : 1 - past * past * (3 - 2 * past);
            overlap += powers[k] * fade[k];
            norm += powers[k] * fade[k] * fade[k];
            mean += powers[k] * fade[k] * k;
            squares += powers[k] * fade[k] * k * k;
        }
        double bandwidth = Math.sqrt(Math.max(0, squares / overlap - Math.pow(mean / overlap, 2)));
        int points = RealFft.sizeFor(
                Math.max(Math.max(used, SAMPLES_PER_PEAK * bandwidth), grid.size / (double) BlockGrid.MAX_DECIMATION));
        // Each bin of unit white noise has variance size.
        double scale = overlap > 0 ? Math.sqrt(2 / (grid.size * norm)) : 0;
        float[] gains = new float[used];
        for (int k = 0; k < used; k++) {
            gains[k] = (float) (fade[k] * scale);
        }
        return new Screen(
                gains,
                Math.min(grid.size / 2, points),
                overlap * overlap / (norm * Arrays.stream(coarsePowers).sum()));
    }

    /** For each coarse bin, the share of its time that holds data, for a peak at this sample. */
    double[] liveShares(LiveTime live, double peak) {
        double[] shares = new double[coarse];
        Arrays.setAll(shares, b -> live.share(peak - leads[b], peak - leads[b + 1]));
        return shares;
    }
}
