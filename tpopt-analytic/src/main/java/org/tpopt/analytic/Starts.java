package org.tpopt.analytic;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;

/** Sets of points of a family: the starts of a descent, or the templates of a bank. */
public final class Starts {
    private Starts() {}

    /** Points drawn uniformly from the box. */
    public static List<double[]> random(Family family, int count, long seed) {
        if (count < 1) {
            throw new IllegalArgumentException("At least one point is needed, not " + count);
        }
        SplittableRandom random = new SplittableRandom(seed);
        double[] lower = family.lower();
        double[] upper = family.upper();
        double[][] points = new double[count][lower.length];
        for (double[] point : points) {
            Arrays.setAll(point, i -> random.nextDouble(lower[i], upper[i]));
        }
        return List.of(points);
    }

    /** The centres of the cells that cut each parameter's range in {@code perAxis}. Points are made on demand. */
    public static List<double[]> grid(Family family, int perAxis) {
        double[] lower = family.lower();
        double[] upper = family.upper();
        double size = Math.pow(perAxis, lower.length);
        if (perAxis < 1 || size > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "A grid of " + perAxis + "^" + lower.length + " points does not fit a list");
        }
        return new AbstractList<>() {
            @Override
            public double[] get(int index) {
                int rest = Objects.checkIndex(index, size());
                double[] point = new double[lower.length];
                for (int i = 0; i < point.length; i++) {
                    point[i] = lower[i] + (upper[i] - lower[i]) * (rest % perAxis + 0.5) / perAxis;
                    rest /= perAxis;
                }
                return point;
            }

            @Override
            public int size() {
                return (int) size;
            }
        };
    }

    /**
     * Covers {@code samples} random points by farthest-point selection: the signal of each is within {@code radius} of
     * a start's, in a straight line. Take many more samples than the starts that come back.
     */
    public static List<double[]> covering(Family family, double radius, int samples, long seed) {
        if (!(radius > 0)) {
            throw new IllegalArgumentException("The radius must be above 0, not " + radius);
        }
        List<double[]> points = random(family, samples, seed);
        double[][] signals = points.stream().map(family::signal).toArray(double[][]::new);
        double[] squares = new double[samples];
        Arrays.fill(squares, Double.POSITIVE_INFINITY);
        List<double[]> starts = new ArrayList<>();
        int farthest = 0;
        while (squares[farthest] > radius * radius) {
            starts.add(points.get(farthest));
            double[] start = signals[farthest];
            squares[farthest] = 0;
            for (int i = 0; i < samples; i++) {
                squares[i] = Math.min(squares[i], 2 - 2 * Vectors.dot(start, signals[i]));
                if (squares[i] > squares[farthest]) {
                    farthest = i;
                }
            }
        }
        return List.copyOf(starts);
    }
}
