package org.tpopt.core.chart;

import java.util.Arrays;
import org.tpopt.api.Detections;
import org.tpopt.core.math.Arithmetic;

/**
 * Reads out a last chart, for a small group of observations. The directions on a path are orthonormal, so the noise in
 * the measurements y is white, and the likelihood ratio of a signal with measurements p is {@code exp((p . y - |p|^2 /
 * 2) / variance)}, however the path was chosen. The score sums that over the chart's points, and the recovered signal
 * is their mean, weighted by it. A small term for outliers keeps the rare ones from being missed.
 */
final class Posterior {
    /**
     * Points less likely than this, beside the likeliest, are left out of the recovered signal. Lower
     * averages more points, and takes longer.
     */
    private static final int NEGLIGIBLE_BITS = Float.floatToRawIntBits(0.02f);

    private final Arithmetic arithmetic;
    private final Score score;
    private final int length;
    private final OutlierModel sketchOutliers;
    /** The points that are not negligible for one observation, and their weights. */
    private final int[] likely;

    private final float[] likelyWeights;

    // For each of the group: the largest log-likelihood ratio, the sum of the ratios over that one, the likeliest
    // point, and the recovered signal's components along the measured directions, not yet of unit norm.
    private final float[] peaks;
    private final float[] totals;
    private final int[] best;
    private final float[][] means;

    Posterior(Atlas atlas, int group, Arithmetic arithmetic) {
        this.arithmetic = arithmetic;
        score = atlas.score();
        length = atlas.basis().columns();
        sketchOutliers = OutlierModel.inSketch(length, atlas.variance());
        likely = new int[atlas.root().mostPoints()];
        likelyWeights = new float[likely.length];
        peaks = new float[group];
        totals = new float[group];
        best = new int[group];
        means = new float[group][atlas.root().mostMeasurements()];
    }

    /**
     * Sums the likelihood ratios of {@code count} observations, and takes the points' weighted means. It overwrites the
     * ratios' logarithms, which lie at {@code starts}. Each stage is done for all in turn, so that the processor can
     * overlap them.
     */
    void weigh(PackedChart last, float[] logRatios, int[] starts, int count) {
        int points = last.chart.points().rows();
        for (int i = 0; i < count; i++) {
            peaks[i] = arithmetic.max(logRatios, starts[i], points);
        }
        for (int i = 0; i < count; i++) {
            totals[i] = arithmetic.exponentiate(logRatios, starts[i], points, peaks[i]);
        }
        for (int i = 0; i < count; i++) {
            int kept = findLikely(logRatios, starts[i], points);
            best[i] = gatherLikely(logRatios, starts[i], kept);
            arithmetic.weightedSum(last.chart.points(), likely, likelyWeights, kept, means[i], 0);
        }
    }

    /** Copies the likely points' weights, and returns the likeliest point. */
    private int gatherLikely(float[] weights, int at, int kept) {
        // The weight's bits lie above the complement of the point, so that the largest key is the first likeliest.
        long largest = Integer.MAX_VALUE;
        for (int i = 0; i < kept; i++) {
            likelyWeights[i] = weights[at + likely[i]];
            largest = Math.max(
                    largest, (long) Float.floatToRawIntBits(likelyWeights[i]) << 32 | (Integer.MAX_VALUE - likely[i]));
        }
        return Integer.MAX_VALUE - (int) largest;
    }

    private int findLikely(float[] weights, int at, int points) {
        int count = 0;
        for (int point = 0; point < points; point++) {
            // Positive floats are ordered as their bits, whose difference gives a 1 or a 0 with no branch to
            // mispredict.
            likely[count] = point;
            count += (NEGLIGIBLE_BITS - Float.floatToRawIntBits(weights[at + point])) >>> 31;
        }
        return count;
    }

    /** After {@link #weigh}, writes the results of the i-th observation, which is in the given row of {@code x}. */
    void write(PackedChart last, int i, float[] measurements, int at, float[] x, int row, Detections out) {
        int measured = last.measured;
        float[] mean = means[i];
        float norm = (float) Math.sqrt(arithmetic.dot(mean, 0, mean, 0, measured));
        if (norm == 0) {
            // The likely signals cancel, and any measured direction is as good a guess as another.
            mean[0] = 1;
            norm = 1;
        }
        float correlation = arithmetic.dot(mean, 0, measurements, at, measured) / norm;
        out.correlations()[row] = correlation;
        out.scores()[row] = score == Score.CORRELATION ? correlation : withOutliers(last, i, measurements, at, x, row);
        out.anchors()[row] = last.chart.anchors()[best[i]];
        if (out.recovered().isPresent()) {
            recover(last, mean, norm, out.recovered().orElseThrow().data(), row * length);
        }
    }

    /** The logarithm of exp(peak) x total, plus the likelihood ratios of outliers. */
    private float withOutliers(PackedChart last, int i, float[] measurements, int at, float[] x, int row) {
        float onPath = last.outliers.logRatio(arithmetic.dot(measurements, at, measurements, at, last.measured));
        float offPath = score == Score.SKETCH_LIKELIHOOD
                ? sketchOutliers.logRatio(arithmetic.dot(x, row * length, x, row * length, length))
                : Float.NEGATIVE_INFINITY;
        float peak = peaks[i];
        float largest = Math.max(peak, Math.max(onPath, offPath));
        return (float)
                (largest + Math.log(totals[i] * exp(peak - largest) + exp(onPath - largest) + exp(offPath - largest)));
    }

    /** Usually one term is the largest and the others are too small to change a float, which saves the call. */
    private static double exp(float value) {
        return value == 0 ? 1 : value < -20 ? 0 : Math.exp(value);
    }

    private void recover(PackedChart last, float[] mean, float norm, float[] signals, int at) {
        Arrays.fill(signals, at, at + length, 0);
        for (PackedChart packed = last; packed != null; packed = packed.previous) {
            for (int i = 0; i < packed.directions.rows(); i++) {
                float component = mean[packed.measuredBefore() + i] / norm;
                arithmetic.addScaled(component, packed.directions.data(), i * length, signals, at, length);
            }
        }
    }
}
