package org.tpopt.core.chart;

import org.jspecify.annotations.Nullable;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;

/** A {@link Chart} laid out for detection. */
final class PackedChart {
    final Chart chart;
    /** The measurements up to and including this chart's. */
    final int measured;
    /** The chart's directions, over the observation or its sketch. */
    final Matrix directions;

    final OutlierModel outliers;
    final @Nullable PackedChart previous;
    final PackedChart[] next;

    private final Arithmetic arithmetic;
    /** Null with a budget, whose charts have too few directions to fill the lanes of a matrix product. */
    private final @Nullable PackedMatrix packedDirections;
    /** In a last chart these are over the variance, which makes the closenesses log-likelihood ratios. */
    private final PackedMatrix points;

    private final float[] offsets;

    static PackedChart root(Atlas atlas, Arithmetic arithmetic) {
        return new PackedChart(
                atlas.root(), null, atlas, Arithmetic.plain().pack(atlas.basis().transpose()), arithmetic);
    }

    private PackedChart(
            Chart chart, @Nullable PackedChart previous, Atlas atlas, PackedMatrix basis, Arithmetic arithmetic) {
        this.chart = chart;
        this.previous = previous;
        this.arithmetic = arithmetic;
        measured = chart.points().columns();
        directions = Matrix.zeros(chart.directions().rows(), atlas.basis().columns());
        basis.multiply(chart.directions().data(), 0, directions.rows(), directions.data(), 0);
        packedDirections = atlas.sketch().isPresent() ? arithmetic.pack(directions) : null;

        double scale = chart.isLast() ? 1 / atlas.variance() : 1;
        int count = chart.points().rows();
        points = arithmetic.pack(
                Matrix.wrap(count, measured, scaled(chart.points().data(), scale)));
        offsets = scaled(chart.offsets(), scale);

        outliers = OutlierModel.onPath(measured, atlas.variance());
        next = new PackedChart[chart.next().size()];
        for (int way = 0; way < next.length; way++) {
            next[way] = new PackedChart(chart.next().get(way), this, atlas, basis, arithmetic);
        }
    }

    int measuredBefore() {
        return measured - directions.rows();
    }

    /** Measures the observations at {@code starts} along the directions, into zeros at {@code outStarts}. */
    void measure(float[] x, int[] starts, int count, float[] out, int[] outStarts) {
        if (packedDirections != null) {
            packedDirections.addProducts(x, starts, count, out, outStarts);
            return;
        }
        int length = directions.columns();
        for (int v = 0; v < count; v++) {
            for (int i = 0; i < directions.rows(); i++) {
                out[outStarts[v] + i] = arithmetic.dot(directions.data(), i * length, x, starts[v], length);
            }
        }
    }

    /** Writes, at {@code outStarts}, the closeness of each point to the measurements at {@code starts}. */
    void compare(float[] measurements, int[] starts, int count, float[] out, int[] outStarts) {
        for (int v = 0; v < count; v++) {
            System.arraycopy(offsets, 0, out, outStarts[v], offsets.length);
        }
        // A single way onward needs no choosing.
        if (next.length != 1) {
            points.addProducts(measurements, starts, count, out, outStarts);
        }
    }

    private static float[] scaled(float[] values, double factor) {
        float[] scaled = new float[values.length];
        Arithmetic.plain().addScaled((float) factor, values, 0, scaled, 0, values.length);
        return scaled;
    }
}
