package org.tpopt.core.chart;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Arithmetic;

/**
 * One step of a search. The observation is measured along the chart's directions, which gives k measurements y with
 * those of the charts before it. Each point p then has the closeness {@code offset + <p, y>}. The search moves on to
 * the chart of the closest point; where there are no further charts, the points are signals, and their closenesses
 * are their log-likelihood ratios times the variance of the noise.
 *
 * @param directions d x r, in the family's subspace; orthonormal, also to the directions of the charts before it
 * @param points n x k, in the space of the measurements
 * @param offsets n values
 * @param next the chart of each point, or none
 * @param anchors where there are no further charts, the row of the detector's anchors that stands for each point
 */
public record Chart(Matrix directions, Matrix points, float[] offsets, List<Chart> next, int[] anchors) {
    /** The most charts on one path. */
    public static final int MAX_DEPTH = 64;

    /** The multiplications of a move among {@code points} points, given {@code measured} measurements. */
    public static long moveCost(int points, int measured) {
        return (long) points * measured;
    }

    /**
     * The multiplications of a read-out: the likelihoods, their weighted mean signal, its norm and correlation, and the
     * outlier terms.
     */
    public static long readOutCost(int points, int measured) {
        return moveCost(points, measured)
                + (long) points * (Arithmetic.EXPONENTIAL_COST + measured)
                + 3L * measured
                + 2 * (Arithmetic.EXPONENTIAL_COST + 1);
    }

    public boolean isLast() {
        return next.isEmpty();
    }

    /** The most measurements on a path through this chart. */
    int mostMeasurements() {
        int most = points.columns();
        for (Chart chart : next) {
            most = Math.max(most, chart.mostMeasurements());
        }
        return most;
    }

    /** The most points of any chart from here on. */
    int mostPoints() {
        int most = points.rows();
        for (Chart chart : next) {
            most = Math.max(most, chart.mostPoints());
        }
        return most;
    }

    /** The most multiplications from this chart on, where a measurement takes {@code width}. */
    long mostMultiplications(int width) {
        long onward = isLast()
                ? readOutCost(points.rows(), points.columns())
                : moveCost(points.rows(), points.columns())
                        + next.stream()
                                .mapToLong(chart -> chart.mostMultiplications(width))
                                .max()
                                .orElseThrow();
        return (long) directions.rows() * width + onward;
    }

    /** This chart and all after it, depth first. */
    List<Chart> flatten() {
        List<Chart> all = new ArrayList<>(List.of(this));
        next.forEach(chart -> all.addAll(chart.flatten()));
        return all;
    }

    /** Stores the charts depth first: three sizes for each, then all their values, then all their anchors. */
    void store(ModelData data) {
        List<Chart> all = flatten();
        int[] sizes = all.stream()
                .flatMapToInt(c -> IntStream.of(c.directions.rows(), c.points.rows(), c.next.size()))
                .toArray();
        FloatBuffer values = FloatBuffer.allocate(all.stream()
                .mapToInt(c -> size(c.directions) + size(c.points) + c.offsets.length)
                .sum());
        for (Chart chart : all) {
            values.put(chart.directions.data(), 0, size(chart.directions));
            values.put(chart.points.data(), 0, size(chart.points));
            values.put(chart.offsets);
        }
        data.put("charts.sizes", sizes)
                .put("charts.values", values.array())
                .put(
                        "charts.anchors",
                        all.stream().flatMapToInt(c -> Arrays.stream(c.anchors)).toArray());
    }

    private static int size(Matrix matrix) {
        return matrix.rows() * matrix.columns();
    }
}
