package org.tpopt.core.chart;

import java.util.Arrays;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Octets;
import org.tpopt.core.math.PackedMatrix;

/** A {@link Chart} laid out for detection. */
final class Step {
    /** The share of signals that are taken to be strays: unlike any of a chart's points, but in its directions. */
    private static final double STRAY_SHARE = 1e-3;
    /** A stray's measurements are independent and Gaussian, with this much energy in all. */
    private static final double STRAY_ENERGY = 0.7;

    /** Measurements made here, and up to and including here. */
    final int width;

    final int measured;
    /** The directions over the observation or its sketch: a table for {@link Octets} if sketched, else by rows. */
    final float[] directions;
    /** Points, with padding. */
    final int count;
    /** A table for {@link Octets} that takes a 1 and then the measurements to the closenesses; in a last step, over the variance. */
    final float[] closeness;
    /** The points by rows. */
    final float[] points;

    /** The log-likelihood ratio of a stray signal is strayOffset + strayGain x the sum of squared measurements. */
    final float strayOffset;

    final float strayGain;

    final int[] anchors;
    final Step[] next;

    /** {@code basis} holds the span's basis, transposed; {@code length} is the length of a direction. */
    Step(Chart chart, PackedMatrix basis, int length, boolean sketched, double variance) {
        width = chart.directions().rows();
        measured = chart.points().columns();
        Matrix expanded = Matrix.zeros(sketched ? Octets.roundUp(width) : width, length);
        basis.multiply(chart.directions().data(), 0, width, expanded.data(), 0);
        directions = sketched ? expanded.transpose().data() : expanded.data();

        count = Octets.roundUp(chart.points().rows());
        closeness = chart.closenessTable();
        if (chart.isLast()) {
            for (int i = 0; i < closeness.length; i++) {
                closeness[i] = (float) (closeness[i] / variance);
            }
        }
        points = chart.points().data();
        double strayVariance = STRAY_ENERGY / measured;
        strayOffset = (float) (Math.log(STRAY_SHARE) - measured / 2.0 * Math.log1p(strayVariance / variance));
        strayGain = (float) (strayVariance / (2 * variance * (variance + strayVariance)));
        anchors = chart.anchors();
        next = chart.next().stream()
                .map(onward -> new Step(onward, basis, length, sketched, variance))
                .toArray(Step[]::new);
    }

    /** The most points of any step from here on. */
    int mostPoints() {
        return Math.max(
                count, Arrays.stream(next).mapToInt(Step::mostPoints).max().orElse(0));
    }
}
