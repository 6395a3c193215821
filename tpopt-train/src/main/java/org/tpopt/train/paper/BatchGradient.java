package org.tpopt.train.paper;

import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Kernel;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.unrolled.InterpolatedStep;
import org.tpopt.core.unrolled.KdTree;
import org.tpopt.core.unrolled.Layer;

/**
 * The paper's loss on a batch (equation 18), the mean of |last position - target|^2, and its gradient by
 * back-propagation. Samples run in parallel but are summed in order, so that the threads do not change the result.
 */
final class BatchGradient {
    private static final int SAMPLES_PER_TASK = 50;

    private final TrainingSet samples;
    private final KdTree tree;
    private final Kernel.Profile kernel;
    private final Compute compute;
    private final Arithmetic arithmetic;
    private final int neighbours;
    private final int dimension;
    private final double[] losses;
    /** By layer, then sample and neighbour: the anchor that was used. */
    private final int[][] visited;
    /** By layer, then sample, neighbour and coordinate: the derivative of the loss by that anchor's move. */
    private final float[][] byMove;
    /** By layer, then sample. */
    private final double[][] byLogSharpness;

    private int[] batch = {};

    BatchGradient(
            TrainingSet samples,
            KdTree tree,
            Kernel.Profile kernel,
            int layers,
            int neighbours,
            int capacity,
            Compute compute) {
        this.samples = samples;
        this.tree = tree;
        this.kernel = kernel;
        this.compute = compute;
        this.arithmetic = Arithmetic.of(compute);
        this.neighbours = Math.min(neighbours, tree.points().rows());
        dimension = tree.points().columns();
        losses = new double[capacity];
        visited = new int[layers][capacity * this.neighbours];
        byMove = new float[layers][capacity * this.neighbours * dimension];
        byLogSharpness = new double[layers][capacity];
    }

    /** Runs the given samples forward and back, and returns the loss. */
    double evaluate(List<Layer> layers, int[] chosen) {
        batch = chosen;
        compute.forEach((batch.length + SAMPLES_PER_TASK - 1) / SAMPLES_PER_TASK, task -> {
            InterpolatedStep[] steps = new InterpolatedStep[layers.size()];
            Arrays.setAll(steps, k -> new InterpolatedStep(tree, neighbours, kernel, arithmetic));
            for (int i = task * SAMPLES_PER_TASK; i < Math.min(batch.length, (task + 1) * SAMPLES_PER_TASK); i++) {
                backward(steps, i, forward(layers, steps, batch[i]));
            }
        });
        return Arrays.stream(losses, 0, batch.length).sum() / batch.length;
    }

    /** Adds the last loss's gradient by one layer's steps to {@code gradient}, and marks the anchors that have any. */
    void addByStep(int layer, float[] gradient, boolean[] reached) {
        float[] observations = samples.observations().data();
        int length = samples.observations().columns();
        for (int at = 0; at < batch.length * neighbours; at++) {
            int anchor = visited[layer][at];
            for (int k = 0; k < dimension; k++) {
                float factor = byMove[layer][at * dimension + k];
                if (factor != 0) {
                    reached[anchor] = true;
                    int offset = samples.offset(batch[at / neighbours]);
                    arithmetic.addScaled(
                            factor, observations, offset, gradient, (anchor * dimension + k) * length, length);
                }
            }
        }
    }

    /** The last loss's derivative by the logarithm of one layer's sharpness. */
    double byLogSharpness(int layer) {
        return Arrays.stream(byLogSharpness[layer], 0, batch.length).sum();
    }

    private double[] forward(List<Layer> layers, InterpolatedStep[] steps, int sample) {
        double[] position = samples.start(sample);
        for (int k = 0; k < steps.length; k++) {
            steps[k].locate(position, layers.get(k).sharpness());
            steps[k].advance(layers.get(k).steps(), samples.observations().data(), samples.offset(sample), position);
        }
        return position;
    }

    private void backward(InterpolatedStep[] steps, int i, double[] end) {
        double[] gradient = new double[dimension];
        losses[i] = 0;
        for (int k = 0; k < dimension; k++) {
            double error = end[k] - samples.target(batch[i], k);
            losses[i] += error * error;
            gradient[k] = 2 * error / batch.length;
        }
        for (int layer = steps.length - 1; layer >= 0; layer--) {
            for (int rank = 0; rank < neighbours; rank++) {
                int at = i * neighbours + rank;
                visited[layer][at] = steps[layer].neighbour(rank);
                for (int k = 0; k < dimension; k++) {
                    byMove[layer][at * dimension + k] = (float) (steps[layer].share(rank) * gradient[k]);
                }
            }
            byLogSharpness[layer][i] = steps[layer].backPropagate(gradient);
        }
    }
}
