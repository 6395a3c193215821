package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.SineTable;

/**
 * The geometry: a chart on a block's bins, as its ratio to a reference, in one spectrum. It makes the filter of any of
 * its points. For one thread.
 */
final class SampledChart {
    private static final int D = PhaseChart.DIMENSION;

    /** Bins at the top that hold less than this share of the squared SNR are left out. */
    private static final double NEGLIGIBLE_SHARE = 2e-4;

    /**
     * The least share of the squared SNR that the screen sees, where the noise is worse at low frequencies than at the
     * fit.
     */
    static final double LEAST_SCREENED_SHARE = 0.7;

    /**
     * A coordinate is rounded to this many binary places, and the Jacobian to the rest of a {@link SineTable} angle's. Their
     * product then wraps by itself, in a loop that the compiler vectorises.
     */
    private static final int COORDINATE_BITS = 10;

    private static final double JACOBIAN_UNIT_RADIANS = 2 * Math.PI / (1 << (Integer.SIZE - COORDINATE_BITS));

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

    /** Where no data are missing. */
    final DescentMetric metric;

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
    private final int[] summed;

    private final int[][] jacobian = new int[D][];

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
        summed = new int[count];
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
                slopes[j][b] = JACOBIAN_UNIT_RADIANS * jacobian[j][middle];
            }
            slopes[D][b] = -2 * Math.PI * (grid.low + middle) / grid.size;
        }
        metric = new DescentMetric(slopes, coarsePowers);
    }

    private int[] sampled(float[] radians, int offset) {
        int[] units = new int[count];
        for (int k = 0; k < count; k++) {
            units[k] = (int) (grid.fine.at(k, radians, offset) * (1 / JACOBIAN_UNIT_RADIANS));
        }
        return units;
    }

    /** Writes the first {@code bins} of the filter of the point x, delayed by {@code lag} samples, as plain complex. */
    void filter(float[] x, double lag, int bins, float[] out) {
        int turn = SineTable.angle(-lag / grid.size);
        int delay = SineTable.angle(-lag * grid.low / grid.size);
        sumAngles(x, bins);
        for (int k = 0; k < bins; k++, delay += turn) {
            out[2 * k] = amplitude[k] * SineTable.cos(summed[k] + delay);
            out[2 * k + 1] = amplitude[k] * SineTable.sin(summed[k] + delay);
        }
    }

    private void sumAngles(float[] x, int bins) {
        System.arraycopy(angles, 0, summed, 0, bins);
        for (int j = 0; j < D; j++) {
            addMultiple(Math.round(x[j] * (1 << COORDINATE_BITS)), jacobian[j], summed, bins);
        }
    }

    private static void addMultiple(int factor, int[] terms, int[] sums, int count) {
        for (int k = 0; k < count; k++) {
            sums[k] += factor * terms[k];
        }
    }

    /** The filter of the point x, as the grid lays a band out for the descent. */
    float[] filterForDescent(float[] x) {
        sumAngles(x, count);
        float[] laidOut = new float[grid.bandFloats()];
        for (int b = 0; b < coarse; b++) {
            for (int k = grid.edges[b], at = grid.place(b); k < grid.edges[b + 1]; k++, at += Lanes.POINT) {
                laidOut[at] = amplitude[k] * SineTable.cos(summed[k]);
                laidOut[at + Lanes.WIDTH] = amplitude[k] * SineTable.sin(summed[k]);
            }
        }
        return laidOut;
    }

    /** For each coarse bin, the share of its time that holds data, for a peak at this sample. */
    double[] liveShares(LiveTime live, double peak) {
        double[] shares = new double[coarse];
        Arrays.setAll(shares, b -> live.share(peak - leads[b], peak - leads[b + 1]));
        return shares;
    }
}
