package org.tpopt.train.chart;

import java.util.Arrays;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;
import org.tpopt.train.FitSettings;
import org.tpopt.train.common.KMeans;

/**
 * A summary of the family as weighted signals, each the mean of the examples near it.
 *
 * @param signals K x r, in the subspace
 * @param shares the share of the examples that each stands for
 * @param representatives the example nearest each, whose coordinates and parameters it reports
 */
record WeightedAnchors(Matrix signals, float[] shares, int[] representatives) {
    /**
     * A budget's few measurements tell fewer anchors apart. Without one, the limit was doubled for waveforms with
     * higher modes. Both are round values, which trade the cover of rare signals against the time of a fit.
     */
    private static final int MOST_WITH_BUDGET = 6144;

    private static final int MOST_WITHOUT_BUDGET = 12_288;
    private static final int BATCH = 512;
    /**
     * The squared radius of an anchor's cell, in variances of a measurement, and at most. Smaller cells
     * are more exact, and need more anchors.
     */
    private static final double RADIUS = 5;

    private static final double LARGEST_RADIUS = 0.05;

    /** Covers the examples at a radius that the noise can hardly resolve, so that rare signals get anchors too. */
    static WeightedAnchors cover(Matrix examples, FitSettings settings, Compute compute) {
        int most = settings.budget().isPresent() ? MOST_WITH_BUDGET : MOST_WITHOUT_BUDGET;
        double sigma = TreeShape.sigma(settings);
        double radius = Math.min(LARGEST_RADIUS, RADIUS * sigma * sigma);
        int[] order = Seeds.sample(Seeds.stream(settings.seed(), "anchors", 0), examples.rows(), examples.rows());
        Arithmetic arithmetic = Arithmetic.of(compute);
        int[] leaders = new int[most];
        int count = 0;
        for (int first = 0; first < order.length && count < most; first += BATCH) {
            int[] batch = Arrays.copyOfRange(order, first, Math.min(order.length, first + BATCH));
            int before = count;
            int[] nearest = before == 0
                    ? new int[0]
                    : KMeans.nearest(examples.select(batch), examples.select(Arrays.copyOf(leaders, before)), compute);
            for (int i = 0; i < batch.length && count < most; i++) {
                boolean covered =
                        before > 0 && distance(examples, batch[i], examples, leaders[nearest[i]], arithmetic) < radius;
                for (int leader = before; leader < count && !covered; leader++) {
                    covered = distance(examples, batch[i], examples, leaders[leader], arithmetic) < radius;
                }
                if (!covered) {
                    leaders[count++] = batch[i];
                }
            }
        }
        float[] ones = new float[examples.rows()];
        Arrays.fill(ones, 1);
        KMeans cells = KMeans.refine(examples, ones, examples.select(Arrays.copyOf(leaders, count)), 2, compute);
        return summarise(examples, cells, arithmetic);
    }

    private static WeightedAnchors summarise(Matrix examples, KMeans cells, Arithmetic arithmetic) {
        int count = cells.centres().rows();
        float[] shares = new float[count];
        int[] representatives = new int[count];
        double[] least = new double[count];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int example = 0; example < examples.rows(); example++) {
            int cell = cells.labels()[example];
            shares[cell] += 1f / examples.rows();
            double distance = distance(examples, example, cells.centres(), cell, arithmetic);
            if (distance < least[cell]) {
                least[cell] = distance;
                representatives[cell] = example;
            }
        }
        return new WeightedAnchors(cells.centres(), shares, representatives);
    }

    /** The squared distance between two rows. */
    private static double distance(Matrix a, int i, Matrix b, int j, Arithmetic arithmetic) {
        int rank = a.columns();
        float[] difference = a.row(i);
        arithmetic.addScaled(-1, b.data(), j * rank, difference, 0, rank);
        return arithmetic.dot(difference, 0, difference, 0, rank);
    }
}
