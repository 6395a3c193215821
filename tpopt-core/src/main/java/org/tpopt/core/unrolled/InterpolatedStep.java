package org.tpopt.core.unrolled;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;

/**
 * Takes one observation x through one layer, and remembers enough to differentiate that. The next position is sum_i w_i
 * (xi_i + W_i x) / sum_i w_i over the neighbouring anchors xi_i, with w_i = kernel(lambda |position - xi_i|^2): the
 * paper's equation 17. Where no neighbour is within the kernel's support, the nearest decides alone. Reusable, by one
 * thread.
 */
public final class InterpolatedStep {
    private final Matrix anchors;
    private final int dimension;
    private final KdTree.NeighbourQuery search;
    private final Kernel.@Nullable Profile kernel;
    private final Arithmetic arithmetic;
    private final double[] from;
    private final double[] to;
    private final double[] shares;
    private final double[] proposals;
    private double sharpness;
    private double totalWeight;

    /** With one neighbour there is nothing to interpolate, and the kernel may be null. */
    public InterpolatedStep(KdTree tree, int neighbours, Kernel.@Nullable Profile kernel, Arithmetic arithmetic) {
        this.anchors = tree.points();
        this.dimension = anchors.columns();
        this.search = tree.search(neighbours);
        this.kernel = search.count() > 1 ? kernel : null;
        this.arithmetic = arithmetic;
        from = new double[dimension];
        to = new double[dimension];
        shares = new double[search.count()];
        proposals = new double[search.count() * dimension];
    }

    /** Finds and weighs the neighbours of a position, and returns the nearest. */
    public int locate(double[] position, double layerSharpness) {
        System.arraycopy(position, 0, from, 0, dimension);
        sharpness = layerSharpness;
        int nearest = search.find(position);
        totalWeight = 0;
        if (kernel != null) {
            for (int i = 0; i < shares.length; i++) {
                shares[i] = kernel.weight(sharpness * search.squaredDistance(i));
                totalWeight += shares[i];
            }
        }
        for (int i = 0; i < shares.length; i++) {
            shares[i] = totalWeight > 0 ? shares[i] / totalWeight : i == 0 ? 1 : 0;
        }
        return nearest;
    }

    /** Writes the position after the one last located, for the observation that starts at {@code offset}. */
    public void advance(Matrix steps, float[] observations, int offset, double[] next) {
        int length = steps.columns();
        Arrays.fill(to, 0);
        for (int i = 0; i < shares.length && shares[i] > 0; i++) {
            int anchor = search.neighbour(i);
            for (int k = 0; k < dimension; k++) {
                float move =
                        arithmetic.dot(steps.data(), (anchor * dimension + k) * length, observations, offset, length);
                proposals[i * dimension + k] = (double) anchors.get(anchor, k) + move;
                to[k] += shares[i] * proposals[i * dimension + k];
            }
        }
        System.arraycopy(to, 0, next, 0, dimension);
    }

    /**
     * Turns the gradient of a loss with respect to the next position into that with respect to the located one, in
     * place, and returns the derivative with respect to the logarithm of the sharpness. The gradient with respect to
     * neighbour i's W is {@code share(i)} times the incoming gradient times the observation.
     */
    public double backPropagate(double[] gradient) {
        double[] incoming = gradient.clone();
        Arrays.fill(gradient, 0);
        if (kernel == null || !(totalWeight > 0)) {
            return 0;
        }
        double byLogSharpness = 0;
        for (int i = 0; i < shares.length && shares[i] > 0; i++) {
            double byWeight = 0;
            for (int k = 0; k < dimension; k++) {
                byWeight += incoming[k] * (proposals[i * dimension + k] - to[k]) / totalWeight;
            }
            double argument = sharpness * search.squaredDistance(i);
            double byArgument = byWeight * kernel.slope(argument);
            byLogSharpness += byArgument * argument;
            for (int k = 0; k < dimension; k++) {
                gradient[k] += byArgument * 2 * sharpness * (from[k] - anchors.get(search.neighbour(i), k));
            }
        }
        return byLogSharpness;
    }

    public int neighbours() {
        return shares.length;
    }

    public int neighbour(int rank) {
        return search.neighbour(rank);
    }

    /** A neighbour's part of the kernel's total weight. */
    public double share(int rank) {
        return shares[rank];
    }
}
