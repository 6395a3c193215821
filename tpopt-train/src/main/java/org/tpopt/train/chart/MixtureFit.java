package org.tpopt.train.chart;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.train.common.KMeans;

/**
 * Fits the points of a last chart, as a Gaussian mixture. The exact likelihood ratio of its measurements y is L(y) =
 * sum_a share_a l_a(y) over every anchor, with l_p(y) = exp((p . y - |p|^2 / 2) / sigma^2). This replaces it with a sum
 * over a few points that agrees with it on the samples that reach the chart.
 *
 * <p>The constants are round values. Each trades that agreement against the time of a fit.
 */
final class MixtureFit {
    /** An anchor that explains less than this many samples in all is left out. */
    private static final double IRRELEVANT = 1e-3;
    /** Anchors further than this many sigmas from the box around the samples are not even tried. */
    private static final double REACH = 4;

    private static final int SAMPLES_WITH_BUDGET = 256;
    /** Many measurements tell many anchors apart, and each needs samples to show that it matters. */
    private static final int SAMPLES_WITHOUT_BUDGET = 1024;

    private static final int ITERATIONS = 6;

    private final WeightedAnchors anchors;
    private final TreeShape shape;
    private final float variance;
    private final Compute compute;
    private final Arithmetic arithmetic;

    MixtureFit(WeightedAnchors anchors, TreeShape shape, Compute compute) {
        this.anchors = anchors;
        this.shape = shape;
        this.variance = (float) (shape.sigma() * shape.sigma());
        this.compute = compute;
        this.arithmetic = Arithmetic.of(compute);
    }

    /** The offsets -|p|^2 / 2, with which the closest point is the nearest. */
    static float[] nearnessOffsets(Matrix points, Arithmetic arithmetic) {
        int width = points.columns();
        float[] offsets = new float[points.rows()];
        for (int i = 0; i < offsets.length; i++) {
            offsets[i] = -arithmetic.dot(points.data(), i * width, points.data(), i * width, width) / 2;
        }
        return offsets;
    }

    /**
     * Fits as many points as {@code left} multiplications allow.
     *
     * @param directions the chart's own
     * @param projections K x k: every anchor's noiseless measurements on the path
     */
    Chart fit(Matrix directions, Matrix projections, RoutedSamples routed, long left, SplittableRandom random) {
        Matrix sample = sample(routed, random);
        int[] near = withinReach(projections, sample);
        float[] exact = new float[sample.rows()];
        float[] relevance = relevance(projections, near, sample, exact);

        float floor = (float) Math.min(IRRELEVANT, arithmetic.max(relevance, 0, near.length));
        int[] kept = IntStream.range(0, near.length)
                .filter(i -> relevance[i] >= floor)
                .toArray();
        float[] weights = Matrix.wrap(near.length, 1, relevance).select(kept).data();
        int most = shape.readOutPoints(projections.columns(), left);
        KMeans merged = KMeans.fit(projections.select(near).select(kept), weights, most, ITERATIONS, random, compute);

        Matrix points = merged.centres();
        double[] explained = new double[points.rows()];
        double[] shares = new double[points.rows()];
        float[] heaviest = new float[points.rows()];
        int[] leaders = new int[points.rows()];
        for (int i = 0; i < kept.length; i++) {
            int point = merged.labels()[i];
            explained[point] += weights[i];
            shares[point] += anchors.shares()[near[kept[i]]];
            if (weights[i] > heaviest[point]) {
                heaviest[point] = weights[i];
                leaders[point] = near[kept[i]];
            }
        }
        return new Chart(directions, points, offsets(points, sample, exact, explained, shares), List.of(), leaders);
    }

    /** The root of the importance balances the samples that could be missed with those that must be recovered. */
    private Matrix sample(RoutedSamples routed, SplittableRandom random) {
        float[] weights = routed.importance(shape.noisy());
        for (int i = 0; i < weights.length; i++) {
            weights[i] = (float) Math.sqrt(weights[i]);
        }
        int size = Math.min(routed.count(), shape.budget() > 0 ? SAMPLES_WITH_BUDGET : SAMPLES_WITHOUT_BUDGET);
        return routed.draw(weights, size, random).measurements();
    }

    private int[] withinReach(Matrix projections, Matrix sample) {
        double[] outside = new double[projections.rows()];
        for (int k = 0; k < sample.columns(); k++) {
            float low = Float.POSITIVE_INFINITY;
            float high = Float.NEGATIVE_INFINITY;
            for (int i = 0; i < sample.rows(); i++) {
                low = Math.min(low, sample.get(i, k));
                high = Math.max(high, sample.get(i, k));
            }
            for (int anchor = 0; anchor < outside.length; anchor++) {
                float value = projections.get(anchor, k);
                float gap = value < low ? low - value : value > high ? value - high : 0;
                outside[anchor] += gap * gap;
            }
        }
        double limit = Arrays.stream(outside).min().orElseThrow() + REACH * REACH * variance;
        return IntStream.range(0, outside.length)
                .filter(anchor -> outside[anchor] <= limit)
                .toArray();
    }

    /**
     * How many of the samples each of the {@code near} anchors explains. Writes each sample's log-likelihood ratio to
     * {@code exact}.
     */
    private float[] relevance(Matrix projections, int[] near, Matrix sample, float[] exact) {
        int count = near.length;
        float[] logShares = new float[count];
        for (int i = 0; i < count; i++) {
            logShares[i] = (float) StrictMath.log(anchors.shares()[near[i]]);
        }
        float[] relevance = new float[count];
        float[] terms = logLikelihoods(projections.select(near), sample);
        for (int i = 0; i < exact.length; i++) {
            int at = i * count;
            arithmetic.addScaled(1, logShares, 0, terms, at, count);
            float peak = arithmetic.max(terms, at, count);
            float total = arithmetic.exponentiate(terms, at, count, peak);
            exact[i] = peak + (float) StrictMath.log(total);
            arithmetic.addScaled(1 / total, terms, at, relevance, 0, count);
        }
        return relevance;
    }

    /**
     * Weights each point so that it takes as large a part of the exact ratio, summed over the samples, as the anchors
     * that it replaces did: weight = explained / sum_y (l_p(y) / L(y)).
     *
     * <p>Without a budget there are so many measurements that a point may be far from all its
     * samples. The huge weight that would make up for that would raise the scores of noise, so no point weighs more
     * than its anchors' share of the examples.
     */
    private float[] offsets(Matrix points, Matrix sample, float[] exact, double[] explained, double[] shares) {
        int samples = exact.length;
        float[] terms = Matrix.wrap(samples, points.rows(), logLikelihoods(points, sample))
                .transpose()
                .data();
        float[] offsets = nearnessOffsets(points, arithmetic);
        for (int point = 0; point < offsets.length; point++) {
            int at = point * samples;
            arithmetic.addScaled(-1, exact, 0, terms, at, samples);
            float peak = arithmetic.max(terms, at, samples);
            float total = arithmetic.exponentiate(terms, at, samples, peak);
            double logWeight = StrictMath.log(explained[point] / total) - peak;
            if (shape.budget() == 0) {
                logWeight = Math.min(logWeight, StrictMath.log(shares[point]));
            }
            offsets[point] += (float) (variance * logWeight);
        }
        return offsets;
    }

    /** The log-likelihood ratio of each of m signals for each of n samples: n x m. */
    private float[] logLikelihoods(Matrix signals, Matrix sample) {
        Matrix scaled = Matrix.zeros(sample.rows(), sample.columns());
        arithmetic.addScaled(1 / variance, sample.data(), 0, scaled.data(), 0, scaled.data().length);
        float[] terms = compute.multiplyTransposed(scaled, signals).data();
        float[] offsets = nearnessOffsets(signals, arithmetic);
        for (int i = 0; i < sample.rows(); i++) {
            arithmetic.addScaled(1 / variance, offsets, 0, terms, i * offsets.length, offsets.length);
        }
        return terms;
    }
}
