package org.tpopt.core.unrolled;

import org.tpopt.api.Matrix;

/**
 * One unrolled gradient step.
 *
 * @param steps the paper's W: d consecutive rows for each anchor, whose inner products with an observation are the move
 *     from that anchor
 * @param sharpness the paper's lambda, with which neighbouring anchors' moves are interpolated
 * @param stepSize the step size that the greedy search chose, which is already part of {@code steps}
 * @param smoothing the width of the kernel over which the greedy search smoothed the Jacobians; 0 for none
 */
public record Layer(Matrix steps, double sharpness, double stepSize, double smoothing) {
    public Layer withSteps(Matrix changed) {
        return new Layer(changed, sharpness, stepSize, smoothing);
    }

    public Layer withSharpness(double changed) {
        return new Layer(steps, changed, stepSize, smoothing);
    }
}
