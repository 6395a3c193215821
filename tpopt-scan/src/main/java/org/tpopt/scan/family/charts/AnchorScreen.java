package org.tpopt.scan.family.charts;

import java.util.Arrays;
import org.tpopt.scan.dsp.AlignedCorrelator;
import org.tpopt.scan.dsp.LaneFft;
import org.tpopt.scan.dsp.PeakInterpolator;
import org.tpopt.scan.dsp.Quantiles;

/**
 * The correlation of a chart's anchors with every block, which is most of a scan's work. Its transform is as short as can
 * be: it holds only the band that has most of the squared SNR, and has no more samples than that band needs. A peak may
 * then fall between two samples, so those that come near the threshold are interpolated. For one thread.
 */
final class AnchorScreen {
    /** Hears of each local maximum of an anchor's |z| that is above the threshold. */
    interface ResponseListener {
        /** The peak is {@code lag} samples into the block of one lane. Its SNR is scaled up to the whole band. */
        void respond(int anchor, int lane, double lag, double snr);
    }

    /** The share of the squared SNR that is left out under the band, to make room for more above it. */
    private static final double UNDER_BAND_SHARE = 0.01;

    /** The band starts at a multiple of this many bins, so that like charts share one copy of the spectra. */
    private static final int FIRST_BIN_STEP = 4;

    /** The band may reach this many times the top that the anchors were placed for, since it fades there. */
    private static final double TOP_FACTOR = 1.15;

    /** The share of the band, at its top, over which it fades out. A soft edge keeps the filter short. */
    private static final double FADING_SHARE = 0.12;

    /**
     * Two anchors become one if that mismatches each by less than this in the band, which is narrower than the one that they
     * were placed for. It spares builtin:cbc a third of them. Tuned on simulated signals of SNR 5.5 to 8, of which
     * the search then finds about 1% fewer.
     */
    private static final double MERGING_MISMATCH = 0.035;

    final SampledChart chart;

    /** The first fine bin of the band. */
    private final int first;

    /** The length of the transform. */
    private final int points;

    /** The share of the squared SNR that the screen sees. */
    private final double held;

    final DescentStarts starts;

    /** For each anchor, scaled so that |z|^2 has mean 2 in noise. */
    private final float[][] filters;

    private final PeakInterpolator interpolator;

    /** For the slow reference, which is {@code exact}, it takes all the band that it can and merges no anchors. */
    AnchorScreen(SampledChart chart, boolean exact) {
        double top = exact ? Double.POSITIVE_INFINITY : chart.screenTop;
        double leastShare = exact ? 1 : SampledChart.LEAST_SCREENED_SHARE;
        this.chart = chart;
        BlockGrid grid = chart.grid;
        double[] powers = new double[chart.count];
        Arrays.setAll(powers, k -> chart.powers[k]);
        first = Quantiles.index(powers, UNDER_BAND_SHARE) / FIRST_BIN_STEP * FIRST_BIN_STEP;
        int most = (int) Math.max(1, Math.min(chart.count, TOP_FACTOR * top / grid.spacing - grid.low) - first);
        int length = grid.size / BlockGrid.MAX_DECIMATION;
        while (length < most && shareUnder(fade(length)) < leastShare) {
            length *= 2;
        }
        points = length;
        double[] fade = fade(Math.min(points, most));
        held = shareUnder(fade);
        double[] seen = new double[fade.length];
        Arrays.setAll(seen, k -> powers[first + k] * fade[k] * fade[k]);
        interpolator = new PeakInterpolator(seen, points);
        // Each bin of unit white noise has variance size.
        double scale = held > 0 ? Math.sqrt(2 / (grid.size * Arrays.stream(seen).sum())) : 0;
        float[] buffer = new float[2 * (first + fade.length)];
        DescentMetric metric = metricFor(seen);
        MergedAnchors anchors = MergedAnchors.of(chart.chart.anchors(), metric.gram, exact ? 0 : MERGING_MISMATCH);
        starts = new DescentStarts(chart, anchors, metric, first + fade.length);
        filters = anchors.points().stream()
                .limit(anchors.sources().size())
                .map(anchor -> filter(anchor, fade, scale, buffer))
                .toArray(float[][]::new);
    }

    private float[] filter(float[] anchor, double[] fade, double scale, float[] buffer) {
        chart.filter(anchor, 0, first + fade.length, buffer);
        float[] filter = new float[2 * points];
        for (int k = 0; k < fade.length; k++) {
            float gain = (float) (fade[k] * scale);
            filter[2 * k] = buffer[2 * (first + k)] * gain;
            filter[2 * k + 1] = buffer[2 * (first + k) + 1] * gain;
        }
        return LaneFft.of(points).reordered(filter);
    }

    /** The metric for the powers that the screen sees. */
    private DescentMetric metricFor(double[] seen) {
        double[] sums = new double[chart.coarse];
        for (int k = 0, b = 0; k < seen.length; k++) {
            while (chart.grid.edges[b + 1] <= first + k) {
                b++;
            }
            sums[b] += seen[k];
        }
        return new DescentMetric(chart.slopes, sums);
    }

    private static double[] fade(int bins) {
        double[] fade = new double[bins];
        for (int k = 0; k < bins; k++) {
            double left = Math.min(1, (bins - k) / (FADING_SHARE * bins));
            fade[k] = left * left * (3 - 2 * left);
        }
        return fade;
    }

    private double shareUnder(double[] fade) {
        double overlap = 0;
        double norm = Double.MIN_NORMAL;
        for (int k = 0; k < fade.length; k++) {
            overlap += chart.powers[first + k] * fade[k];
            norm += chart.powers[first + k] * fade[k] * fade[k];
        }
        return overlap * overlap / (norm * Arrays.stream(chart.coarsePowers).sum());
    }

    /** The bins of a block's spectrum, from bin 0, that it reads. */
    int bins() {
        return chart.grid.low + first + points;
    }

    /**
     * Correlates every anchor with the pack of blocks that the correlator has.
     * @param gains for each block, what its SNR is multiplied by
     */
    void correlate(AlignedCorrelator series, double[] gains, double threshold, ResponseListener listener) {
        // The least |z|^2 at a sample from which a peak may reach the threshold, in each lane.
        double seen = Math.sqrt(held);
        float[] least = new float[gains.length];
        float lowest = Float.POSITIVE_INFINITY;
        for (int lane = 0; lane < least.length; lane++) {
            least[lane] = (float) Math.pow(interpolator.sampledShare() * threshold * seen / gains[lane], 2);
            lowest = Math.min(lowest, least[lane]);
        }
        series.select(chart.grid.low + first, points);
        int decimation = chart.grid.size / points;
        int start = chart.grid.margin / decimation;
        int end = points - start;
        for (int anchor = 0; anchor < filters.length; anchor++) {
            series.correlate(filters[anchor]);
            for (int point = series.nextAbove(start, end, lowest);
                    point < end;
                    point = series.nextAbove(point + 1, end, lowest)) {
                for (int lane = 0; lane < least.length; lane++) {
                    float power = series.power(point, lane);
                    if (power > least[lane]
                            && power > series.power(point - 1, lane)
                            && power >= series.power(point + 1, lane)) {
                        PeakInterpolator.InterpolatedPeak peak = interpolator.near(series, point, lane);
                        double snr = peak.height() * gains[lane] / seen;
                        if (snr > threshold) {
                            listener.respond(anchor, lane, peak.place() * decimation, snr);
                        }
                    }
                }
            }
        }
    }
}
