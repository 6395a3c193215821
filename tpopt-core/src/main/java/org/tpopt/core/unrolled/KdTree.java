package org.tpopt.core.unrolled;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;

/**
 * Finds the anchors nearest to a point of the embedding. Immutable. A search visits a bounded number of nodes, so that
 * its cost can be counted; only a point far outside the anchors meets that bound, and it gets the nearest seen by then.
 */
public final class KdTree {
    /**
     * The bound on visits, in round values: a higher one is exact further out, and counts as more cost.
     */
    private static final int VISITS_PER_ORTHANT = 16;

    private static final int LEAST_VISITS = 128;

    private final Matrix points;
    private final int dimension;
    /** The points in tree order: a range's root is its middle, with the lower side to its left. */
    private final int[] order;

    private final int[] axes;
    private final double[] sorted;

    /** Indexes the rows of {@code points}, of which there is at least one. */
    public KdTree(Matrix points) {
        this.points = points;
        dimension = points.columns();
        Integer[] boxed = IntStream.range(0, points.rows()).boxed().toArray(Integer[]::new);
        axes = new int[boxed.length];
        split(boxed, 0, boxed.length);
        order = Arrays.stream(boxed).mapToInt(i -> i).toArray();
        sorted = new double[order.length * dimension];
        Arrays.setAll(sorted, i -> points.get(order[i / dimension], i % dimension));
    }

    public Matrix points() {
        return points;
    }

    /** A reusable search for {@code count} neighbours, or for all the points if there are fewer. */
    public NeighbourQuery search(int count) {
        return new NeighbourQuery(Math.min(count, order.length));
    }

    /** The most multiplications in one search for {@code count} neighbours. */
    long multiplications(int count) {
        return (long) visitLimit(count) * (dimension + 1);
    }

    private int visitLimit(int count) {
        double limit = count * Math.max(LEAST_VISITS, Math.scalb((double) VISITS_PER_ORTHANT, dimension));
        return (int) Math.min(order.length, limit);
    }

    private void split(Integer[] indices, int from, int to) {
        if (to - from < 2) {
            return;
        }
        int axis = widestAxis(indices, from, to);
        Arrays.sort(indices, from, to, Comparator.comparingDouble(i -> points.get(i, axis)));
        int middle = (from + to) >>> 1;
        axes[middle] = axis;
        split(indices, from, middle);
        split(indices, middle + 1, to);
    }

    private int widestAxis(Integer[] indices, int from, int to) {
        int widest = 0;
        float extent = 0;
        for (int axis = 0; axis < dimension; axis++) {
            float low = Float.POSITIVE_INFINITY;
            float high = Float.NEGATIVE_INFINITY;
            for (int i = from; i < to; i++) {
                low = Math.min(low, points.get(indices[i], axis));
                high = Math.max(high, points.get(indices[i], axis));
            }
            if (high - low > extent) {
                extent = high - low;
                widest = axis;
            }
        }
        return widest;
    }

    /** The neighbours of the point last searched for, the nearest first. For one thread. */
    public final class NeighbourQuery {
        private final int[] found;
        private final double[] squares;
        private final int limit;
        private int visits;

        private NeighbourQuery(int count) {
            found = new int[count];
            squares = new double[count];
            limit = visitLimit(count);
        }

        /** Searches, and returns the nearest. A point that is not finite gets row 0, at an infinite distance. */
        public int find(double[] point) {
            Arrays.fill(found, 0);
            Arrays.fill(squares, Double.POSITIVE_INFINITY);
            visits = 0;
            visit(point, 0, order.length);
            return found[0];
        }

        public int count() {
            return found.length;
        }

        public int neighbour(int rank) {
            return found[rank];
        }

        public double squaredDistance(int rank) {
            return squares[rank];
        }

        private void visit(double[] point, int from, int to) {
            if (from >= to || visits == limit) {
                return;
            }
            visits++;
            int middle = (from + to) >>> 1;
            double square = 0;
            for (int k = 0; k < dimension; k++) {
                double difference = point[k] - sorted[middle * dimension + k];
                square += difference * difference;
            }
            offer(order[middle], square);
            double beyond = point[axes[middle]] - sorted[middle * dimension + axes[middle]];
            boolean lower = beyond < 0;
            visit(point, lower ? from : middle + 1, lower ? middle : to);
            if (beyond * beyond < squares[squares.length - 1]) {
                visit(point, lower ? middle + 1 : from, lower ? to : middle);
            }
        }

        private void offer(int row, double square) {
            int at = found.length - 1;
            if (square < squares[at]) {
                for (; at > 0 && square < squares[at - 1]; at--) {
                    found[at] = found[at - 1];
                    squares[at] = squares[at - 1];
                }
                found[at] = row;
                squares[at] = square;
            }
        }
    }
}
