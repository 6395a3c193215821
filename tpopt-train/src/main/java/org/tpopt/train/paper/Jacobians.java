package org.tpopt.train.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.core.unrolled.Smoothing;
import org.tpopt.train.common.Services;

/** The derivative of the signal by the embedding's coordinates at every anchor: d consecutive rows an anchor. */
final class Jacobians {
    /** Where examples are sparse, the kernel widens until this many for each coordinate lie within its width. */
    private static final int LEAST_NEIGHBOURS = 4;

    /** Where they are dense, more than this many would add time and little accuracy. */
    private static final int MOST_NEIGHBOURS = 1000;

    private static final int ANCHORS_PER_BLOCK = 1024;

    /**
     * The factor by which the kernel widens, while the mean Jacobian stretches squared distances by more than the next
     * constant. All these are round values: a wider kernel is steadier, and blurs the derivative.
     */
    private static final double WIDENING = 4;

    private static final double MOST_SQUARED_STRETCH = 3;

    private Jacobians() {}

    /**
     * Estimates them with a kernel as wide as the anchors' spacing, or as much wider as it takes to make them sound. An
     * embedding keeps distances, so a row of the mean Jacobian should have a norm of about 1 or less. It is far more
     * where the family is thin along some coordinate, and near examples say nothing of the derivative that way.
     */
    static Matrix estimate(EmbeddedAnchors anchors, Matrix embedded, Matrix signals, Services services) {
        for (double width = anchors.spacing(); ; width *= WIDENING) {
            Matrix jacobians = estimate(anchors, embedded, signals, width, services);
            if (width >= anchors.diameter()
                    || energyOfMean(jacobians, anchors.count()) <= MOST_SQUARED_STRETCH * embedded.columns()) {
                return jacobians;
            }
        }
    }

    /** Estimates each from the examples around the anchor's own, with a kernel of this width (equation 12). */
    static Matrix estimate(EmbeddedAnchors anchors, Matrix embedded, Matrix signals, double width, Services services) {
        int dimension = embedded.columns();
        Kernel.Profile kernel = services.profile();
        Matrix all = Matrix.zeros(anchors.count() * dimension, signals.columns());
        services.compute().forEach(anchors.count(), anchor -> {
            int example = anchors.examples()[anchor];
            double[] squares = new double[embedded.rows()];
            Arrays.setAll(squares, row -> Smoothing.squaredDistance(embedded, row, embedded, example));
            double scale = squaredWidth(squares, width, LEAST_NEIGHBOURS * dimension);
            int[] near = thinned(IntStream.range(0, squares.length)
                    .filter(row -> squares[row] < scale * kernel.support())
                    .toArray());
            double[] weights = Arrays.stream(near)
                    .mapToDouble(row -> kernel.weight(squares[row] / scale))
                    .toArray();
            Matrix jacobian = services.estimateJacobian(
                    relative(embedded, near, example), relative(signals, near, example), weights);
            int size = dimension * signals.columns();
            System.arraycopy(jacobian.data(), 0, all.data(), anchor * size, size);
        });
        return all;
    }

    /**
     * The kernel average sum_j w_j J_j / sum_j w_j, around each anchor, of all the anchors' Jacobians (the paper's
     * equation 13). A width of 0 returns them as they are.
     */
    static Matrix smooth(Matrix jacobians, Matrix anchors, double width, Kernel.Profile kernel, Compute compute) {
        if (width == 0) {
            return jacobians;
        }
        int count = anchors.rows();
        int size = anchors.columns() * jacobians.columns();
        Matrix byAnchor = Matrix.wrap(count, size, jacobians.data()).transpose();
        Matrix smoothed = Matrix.zeros(jacobians.rows(), jacobians.columns());
        for (int first = 0; first < count; first += ANCHORS_PER_BLOCK) {
            int offset = first;
            Matrix shares = Matrix.zeros(Math.min(ANCHORS_PER_BLOCK, count - first), count);
            compute.forEach(
                    shares.rows(),
                    row -> System.arraycopy(
                            Smoothing.shares(anchors, offset + row, width, kernel),
                            0,
                            shares.data(),
                            row * count,
                            count));
            float[] block = compute.multiplyTransposed(shares, byAnchor).data();
            System.arraycopy(block, 0, smoothed.data(), first * size, shares.rows() * size);
        }
        return smoothed;
    }

    private static double squaredWidth(double[] squares, double width, int least) {
        double usual = width * width;
        if (Arrays.stream(squares).filter(square -> square <= usual).count() > least) {
            return usual;
        }
        double[] sorted = squares.clone();
        Arrays.sort(sorted);
        return Math.max(usual, sorted[Math.min(least, sorted.length - 1)]);
    }

    private static double energyOfMean(Matrix jacobians, int anchors) {
        double[] mean = new double[jacobians.rows() / anchors * jacobians.columns()];
        for (int i = 0; i < anchors * mean.length; i++) {
            mean[i % mean.length] += jacobians.data()[i] / (double) anchors;
        }
        return Arrays.stream(mean).map(value -> value * value).sum();
    }

    private static int[] thinned(int[] rows) {
        int[] kept = new int[Math.min(rows.length, MOST_NEIGHBOURS)];
        Arrays.setAll(kept, i -> rows[(int) ((long) i * rows.length / kept.length)]);
        return kept;
    }

    private static Matrix relative(Matrix values, int[] rows, int origin) {
        Matrix result = values.select(rows);
        float[] data = result.data();
        float[] base = values.row(origin);
        for (int row = 0; row < rows.length; row++) {
            for (int k = 0; k < base.length; k++) {
                data[row * base.length + k] -= base[k];
            }
        }
        return result;
    }
}
