package org.tpopt.train.common;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;

/**
 * Weighted k-means by Lloyd's iteration. No cluster is empty, so there may be fewer than were asked for.
 *
 * @param centres k x r
 * @param labels the cluster of each point
 */
public record KMeans(Matrix centres, int[] labels) {
    private static final int POINTS_PER_TASK = 240;

    /** Clusters the rows of {@code points}, whose weights are positive, from a k-means++ start. */
    public static KMeans fit(
            Matrix points, float[] weights, int k, int iterations, SplittableRandom random, Compute compute) {
        Matrix start = points.select(spreadOut(points, weights, k, random, Arithmetic.of(compute)));
        return refine(points, weights, start, iterations, compute);
    }

    /** Like {@link #fit}, from the given centres. */
    public static KMeans refine(Matrix points, float[] weights, Matrix start, int iterations, Compute compute) {
        Matrix centres = start;
        int[] labels = new int[0];
        for (int iteration = 0; iteration < iterations; iteration++) {
            int[] next = nearest(points, centres, compute);
            if (Arrays.equals(next, labels)) {
                break;
            }
            labels = next;
            centres = means(points, weights, labels, centres.rows());
        }
        return new KMeans(centres, labels);
    }

    /** The nearest of the centres to each point. */
    public static int[] nearest(Matrix points, Matrix centres, Compute compute) {
        Arithmetic arithmetic = Arithmetic.of(compute);
        PackedMatrix packed = arithmetic.pack(centres);
        int k = centres.rows();
        int width = centres.columns();
        float[] squares = new float[k];
        for (int c = 0; c < k; c++) {
            squares[c] = arithmetic.dot(centres.data(), c * width, centres.data(), c * width, width);
        }
        int[] labels = new int[points.rows()];
        compute.forEach((labels.length + POINTS_PER_TASK - 1) / POINTS_PER_TASK, task -> {
            int first = task * POINTS_PER_TASK;
            int count = Math.min(POINTS_PER_TASK, labels.length - first);
            float[] closeness = new float[count * k];
            packed.multiply(points.data(), first * width, count, closeness, 0);
            for (int i = 0; i < count; i++) {
                arithmetic.addScaled(-0.5f, squares, 0, closeness, i * k, k);
                labels[first + i] = arithmetic.argmax(closeness, i * k, k);
            }
        });
        return labels;
    }

    /** The weighted mean of each cluster. Empty clusters are dropped, and {@code labels} renumbered in place. */
    private static Matrix means(Matrix points, float[] weights, int[] labels, int k) {
        int width = points.columns();
        double[] mass = new double[k];
        double[] sums = new double[k * width];
        float[] data = points.data();
        for (int i = 0; i < labels.length; i++) {
            mass[labels[i]] += weights[i];
            for (int j = 0; j < width; j++) {
                sums[labels[i] * width + j] += weights[i] * data[i * width + j];
            }
        }
        int[] renumbered = new int[k];
        float[] means = new float[k * width];
        int kept = 0;
        for (int c = 0; c < k; c++) {
            if (mass[c] > 0) {
                for (int j = 0; j < width; j++) {
                    means[kept * width + j] = (float) (sums[c * width + j] / mass[c]);
                }
                renumbered[c] = kept++;
            }
        }
        Arrays.setAll(labels, i -> renumbered[labels[i]]);
        return Matrix.wrap(kept, width, means);
    }

    /** Draws each start with a chance proportional to its weight and its squared distance from the earlier ones. */
    private static int[] spreadOut(
            Matrix points, float[] weights, int k, SplittableRandom random, Arithmetic arithmetic) {
        int count = points.rows();
        int width = points.columns();
        float[] data = points.data();
        float[] columns = points.transpose().data();
        float[] squares = new float[count];
        for (int i = 0; i < count; i++) {
            squares[i] = arithmetic.dot(data, i * width, data, i * width, width);
        }
        float[] distances = new float[count];
        Arrays.fill(distances, 1);
        float[] toStart = new float[count];
        int[] starts = new int[Math.min(k, count)];
        for (int found = 0; found < starts.length; found++) {
            int start = draw(weights, distances, random);
            if (start < 0) {
                return Arrays.copyOf(starts, found);
            }
            starts[found] = start;
            System.arraycopy(squares, 0, toStart, 0, count);
            for (int j = 0; j < width; j++) {
                arithmetic.addScaled(-2 * data[start * width + j], columns, j * count, toStart, 0, count);
            }
            for (int i = 0; i < count; i++) {
                float distance = toStart[i] + squares[start];
                if (found == 0 || distance < distances[i]) {
                    distances[i] = distance > 0 ? distance : 0;
                }
            }
        }
        return starts;
    }

    private static int draw(float[] weights, float[] distances, SplittableRandom random) {
        double total = 0;
        for (int i = 0; i < distances.length; i++) {
            total += weights[i] * distances[i];
        }
        double remaining = random.nextDouble() * total;
        for (int i = 0; i < distances.length; i++) {
            remaining -= weights[i] * distances[i];
            if (remaining < 0) {
                return i;
            }
        }
        return -1;
    }
}
