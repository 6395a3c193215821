package org.tpopt.scan.family.examples;

import org.jspecify.annotations.Nullable;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.LaneFft;
import org.tpopt.scan.dsp.Toeplitz;
import org.tpopt.scan.family.Links;

/**
 * The SNRs of the templates in one anchor's cell, with no further transform of the data. A nearby template is very
 * nearly a sum of a few time shifts of the anchor, so its SNR is the same sum of the anchor's SNR series z, which is
 * already known.
 *
 * <p>With c the member's correlation with each shift and G the shifts' correlation with one another, the best such sum
 * is G^-1 c, and the SNR is |c* G^-1 z| / sqrt(c* G^-1 c). The construction is ours. Immutable.
 */
final class CellFilter {
    /**
     * Shifts of the anchor, one sample of its SNR series apart. More follow farther templates, at a cost in proportion.
     */
    static final int TAPS = 32;

    /** Samples of the series on each side of a peak that {@link #best} reads. */
    static final int REACH = TAPS / 2 + 1;

    /** Correlations are sampled every half sample. */
    private static final int LAGS = 2 * BlockFilter.GRID;

    /** Half samples by which this spectrum may move a member's alignment from the model's. */
    private static final int REALIGNMENT_HALF_SAMPLES = 8;

    /** Keeps G invertible at frequencies where the anchor has no power. */
    private static final double RIDGE = 1e-3;

    private final Lanes lanes;
    private final Links cell;
    private final int packs;
    private final int decimation;

    /** The sums for a peak on a sample, and for one half a sample later: packs of TAPS points. */
    private final float[][] sums = new float[2][];

    /** Samples of the data by which each member's peak follows the anchor's. */
    private final double[] shifts;

    /** One thread's working memory, for any chart of a model. */
    static final class Scratch {
        private final float[] shifted = new float[2 * (TAPS + 1)];
        private final float[] products;

        Scratch(ExampleFamily model) {
            int largest = model.cells().stream().mapToInt(Links::size).max().orElseThrow();
            products = new float[Lanes.packs(largest) * Lanes.POINT];
        }
    }

    /**
     * Fits the sums to one spectrum.
     *
     * @param weights the squared whitening gain, averaged over each bin of the products' grid
     */
    CellFilter(Lanes lanes, Links cell, CellProducts.Products table, BlockFilter filter, float[] weights, double rate) {
        this.lanes = lanes;
        this.cell = cell;
        packs = Lanes.packs(cell.size());
        decimation = filter.decimation();
        shifts = new double[cell.size()];
        int first = filter.firstBin() / (filter.size() / BlockFilter.GRID);
        float[] band = new float[2 * LAGS];
        for (int b = 0; b < BlockFilter.GRID && first + b < Math.min(weights.length, table.bins()); b++) {
            band[2 * b] = weights[first + b];
        }
        float[][] correlations = new float[2][packs * TAPS * Lanes.POINT];
        float[] lags = new float[LAGS * Lanes.POINT];
        float[] inverse = new float[0];
        float scale = 0;
        for (int pack = 0; pack < packs; pack++) {
            LaneFft.of(LAGS).correlate(lanes, table.points(), pack * table.bins() + first, band, lags);
            if (pack == 0) {
                scale = lags[0] > 0 ? 1 / lags[0] : 0;
                inverse = Toeplitz.invert(gram(lags, scale));
            }
            for (int member = pack * Lanes.WIDTH; member < Math.min(cell.size(), (pack + 1) * Lanes.WIDTH); member++) {
                int peak = peak(lags, member % Lanes.WIDTH);
                shifts[member] = cell.delays()[member] * rate - peak * 0.5 * decimation;
                copy(lags, peak, scale, member, correlations[0]);
                copy(lags, peak - 1, scale, member, correlations[1]);
            }
        }
        sums[0] = solve(inverse, correlations[0]);
        sums[1] = solve(inverse, correlations[1]);
    }

    /**
     * Optimises over member, time and phase around a peak of the anchor's SNR series.
     *
     * @param origin the sample of the data at point 0
     * @return null unless some member's SNR exceeds {@code threshold}
     */
    @Nullable
    TemplateGuess best(float[] series, int point, int lane, int origin, double threshold, Scratch scratch) {
        float[] shifted = scratch.shifted;
        float[] products = scratch.products;
        for (int k = 0; k <= TAPS; k++) {
            int at = (point - REACH + k) * Lanes.POINT + lane;
            shifted[2 * k] = series[at];
            shifted[2 * k + 1] = series[at + Lanes.WIDTH];
        }
        boolean later = Lanes.power(series, point + 1, lane) > Lanes.power(series, point - 1, lane);
        float best = (float) (threshold * threshold);
        int member = -1;
        double place = 0;
        for (int half = 0; half < 2; half++) {
            int back = half == 1 && !later ? 1 : 0;
            lanes.innerProducts(sums[half], packs, TAPS, shifted, 1 - back, products);
            for (int pack = lanes.nextAbove(products, 0, 0, packs, best);
                    pack < packs;
                    pack = lanes.nextAbove(products, 0, pack + 1, packs, best)) {
                for (int i = 0; i < Lanes.WIDTH; i++) {
                    if (Lanes.power(products, pack, i) > best) {
                        best = Lanes.power(products, pack, i);
                        member = pack * Lanes.WIDTH + i;
                        place = point - back + 0.5 * half;
                    }
                }
            }
        }
        return member < 0
                ? null
                : new TemplateGuess(
                        cell.templates()[member], origin + place * decimation + shifts[member], Math.sqrt(best));
    }

    /** The first column of G, from the anchor's correlation with itself in lane 0. */
    private static double[] gram(float[] lags, float scale) {
        double[] column = new double[2 * TAPS];
        column[0] = 1 + RIDGE;
        for (int k = 1; k < TAPS; k++) {
            column[2 * k] = lags[2 * k * Lanes.POINT] * scale;
            column[2 * k + 1] = lags[2 * k * Lanes.POINT + Lanes.WIDTH] * scale;
        }
        return column;
    }

    private static int peak(float[] lags, int lane) {
        int peak = 0;
        for (int lag = -REALIGNMENT_HALF_SAMPLES; lag <= REALIGNMENT_HALF_SAMPLES; lag++) {
            if (Lanes.power(lags, lag & (LAGS - 1), lane) > Lanes.power(lags, peak & (LAGS - 1), lane)) {
                peak = lag;
            }
        }
        return peak;
    }

    private static void copy(float[] lags, int centre, float scale, int member, float[] out) {
        int lane = member % Lanes.WIDTH;
        for (int k = 0; k < TAPS; k++) {
            int from = ((centre + 2 * k - TAPS) & (LAGS - 1)) * Lanes.POINT + lane;
            int to = (member / Lanes.WIDTH * TAPS + k) * Lanes.POINT + lane;
            out[to] = lags[from] * scale;
            out[to + Lanes.WIDTH] = lags[from + Lanes.WIDTH] * scale;
        }
    }

    /** G^-1 c for each member, scaled so that noise gives its SNR unit variance. */
    private float[] solve(float[] inverse, float[] correlations) {
        float[] solved = new float[correlations.length];
        float[] products = new float[packs * Lanes.POINT];
        for (int k = 0; k < TAPS; k++) {
            lanes.innerProducts(correlations, packs, TAPS, inverse, k * TAPS, products);
            for (int pack = 0; pack < packs; pack++) {
                System.arraycopy(products, pack * Lanes.POINT, solved, (pack * TAPS + k) * Lanes.POINT, Lanes.POINT);
            }
        }
        for (int member = 0; member < cell.size(); member++) {
            normalise(solved, correlations, member / Lanes.WIDTH * TAPS * Lanes.POINT + member % Lanes.WIDTH);
        }
        return solved;
    }

    /** Also conjugates, since the products above are c* G^-1. */
    private static void normalise(float[] solved, float[] correlations, int first) {
        int end = first + TAPS * Lanes.POINT;
        float energy = 0;
        for (int at = first; at < end; at += Lanes.POINT) {
            energy += solved[at] * correlations[at] - solved[at + Lanes.WIDTH] * correlations[at + Lanes.WIDTH];
        }
        float scale = energy > 0 ? (float) (1 / Math.sqrt(energy)) : 0;
        for (int at = first; at < end; at += Lanes.POINT) {
            solved[at] *= scale;
            solved[at + Lanes.WIDTH] *= -scale;
        }
    }
}
