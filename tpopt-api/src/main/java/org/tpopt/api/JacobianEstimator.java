package org.tpopt.api;

/** Estimates, from its neighbours, how the signal at an anchor changes with its embedding coordinates. */
public interface JacobianEstimator extends Provider {
    /**
     * Fits {@code differences[j] = offsets[j] x J} and returns J (d x D): a row for each coordinate, which is the
     * transpose of the paper's Jacobian. Directions that the neighbours do not determine, because they are too few or
     * lie in a subspace, get a zero derivative; the result is always finite.
     *
     * @param offsets n x d: each neighbour's coordinates less the anchor's; n may be 0
     * @param differences n x D: each neighbour's signal less the anchor's
     * @param weights n weights, none negative
     */
    Matrix estimate(Matrix offsets, Matrix differences, double[] weights, Options options, Compute compute);
}
