package org.tpopt.core.chart;

import java.util.Arrays;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Octets;
import org.tpopt.core.math.PackedMatrix;

/** A {@link Chart} laid out for detection. */
final class Step {
    /** The closeness of a point that only pads a table: never the largest, and of no weight. */
    private static final float FAR = -1e30f;

    /** Measurements made here, and up to and including here. */
    final int width;

    final int measured;
    /** The directions over the observation or its sketch: a table for {@link Octets} if sketched, else by rows. */
    final float[] directions;
    /** Points, with padding. */
    final int count;
    /** A table for {@link Octets} that takes a 1 and then the measurements to the closenesses. */
    final float[] closeness;
    /** The points by rows. */
    final float[] points;

    final int[] anchors;
    final Step[] next;

    /** {@code basis} holds the span's basis, transposed; {@code length} is the length of a direction. */
    Step(Chart chart, PackedMatrix basis, int length, boolean sketched) {
        width = chart.directions().rows();
        measured = chart.points().columns();
        Matrix expanded = Matrix.zeros(sketched ? Octets.roundUp(width) : width, length);
        basis.multiply(chart.directions().data(), 0, width, expanded.data(), 0);
        directions = sketched ? expanded.transpose().data() : expanded.data();

        count = Octets.roundUp(chart.points().rows());
        closeness = new float[(1 + measured) * count];
        Arrays.fill(closeness, 0, count, FAR);
        for (int point = 0; point < chart.points().rows(); point++) {
            closeness[point] = chart.offsets()[point];
            for (int k = 0; k < measured; k++) {
                closeness[(1 + k) * count + point] = chart.points().get(point, k);
            }
        }
        points = chart.points().data();
        anchors = chart.anchors();
        next = chart.next().stream()
                .map(onward -> new Step(onward, basis, length, sketched))
                .toArray(Step[]::new);
    }

    /** The most points of any step from here on. */
    int mostPoints() {
        return Math.max(count, Arrays.stream(next).mapToInt(Step::mostPoints).max().orElse(0));
    }
}
