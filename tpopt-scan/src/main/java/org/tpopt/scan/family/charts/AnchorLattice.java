package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.scan.dsp.Cholesky;

/**
 * Covers the part of a chart that its examples occupy. The examples are far fewer than the anchors, so points are drawn
 * between neighbouring examples and a little beyond them. Each cell of a cubic lattice that such points fall in gets an
 * anchor at their mean. The lattice is cubic in the metric of the screening band, which is all that an anchor sees.
 *
 * @param bounds two rows: the least and the greatest of each coordinate among the points
 */
record AnchorLattice(Matrix anchors, Matrix bounds) {

    /** The examples toward which points are drawn from each: enough to surround it in four dimensions. */
    private static final int NEIGHBOURS = 10;

    /** Points are drawn until the cells have this many on average, when a cell that is still empty is a sliver. */
    private static final int POINTS_PER_CELL = 60;
    /** Past both of these, as with the scattered templates of a small bank, the lattice would take minutes to fill. */
    private static final int MANY_CELLS = 10_000;

    private static final int CELLS_PER_EXAMPLE = 200;
    private static final int D = PhaseChart.DIMENSION;

    /** The share of the way to a neighbour that a point may go: over half, so that the two examples' points meet. */
    private static final double MOST_TOWARD_SHARE = 0.6;

    /** The share that it may go the opposite way, since a family reaches beyond its outermost examples. */
    private static final double MOST_AWAY_SHARE = 0.3;

    /** How far a point slides along the first coordinate, in distances to the farthest of its neighbours. */
    private static final double SLIDE_FACTOR = 1.5;

    /**
     * A cell with fewer points than this share of a typical cell's is a sliver at the edge, which its neighbours cover.
     */
    private static final double SLIVER_SHARE = 0.08;

    /** A squared distance, in spacings: that of the corner of a cell of four dimensions. */
    private static final double FAR_SQUARED_SPACINGS = 1;

    /** Takes the metric of the coordinates, and the lattice's spacing in it. */
    static AnchorLattice of(Matrix coordinates, double[][] metric, double spacing, SplittableRandom random) {
        double[][] factor = Cholesky.of(metric).factor();
        int[][] neighbours = neighbours(coordinates);
        Map<List<Long>, double[]> cells = new LinkedHashMap<>();
        Matrix bounds = Matrix.zeros(2, D);
        double[] point = new double[D];
        DoubleSummaryStatistics first = ExampleGroup.range(coordinates, 0);
        double gap = (first.getMax() - first.getMin()) / coordinates.rows();
        for (long drawn = 0;
                drawn < (long) POINTS_PER_CELL * cells.size() || drawn < 8L * coordinates.rows();
                drawn++) {
            int i = (int) (drawn % coordinates.rows());
            Arrays.setAll(point, j -> coordinates.get(i, j));
            for (int pull = 0; pull < 2; pull++) {
                int other = neighbours[i][random.nextInt(neighbours[i].length)];
                double share = random.nextDouble(-MOST_AWAY_SHARE, MOST_TOWARD_SHARE);
                Arrays.setAll(point, j -> point[j] + share * (coordinates.get(other, j) - coordinates.get(i, j)));
            }
            // Groups are cut across the first coordinate, so the examples alone would leave its ends uncovered.
            double reach = Math.abs(coordinates.get(neighbours[i][neighbours[i].length - 1], 0) - coordinates.get(i, 0))
                    + 2 * gap;
            double slid = point[0] + SLIDE_FACTOR * reach * random.nextDouble(-1, 1);
            point[0] = Math.max(first.getMin() - gap, Math.min(first.getMax() + gap, slid));
            double[] sums = cells.computeIfAbsent(cell(point, factor, spacing), unused -> new double[D + 1]);
            if (cells.size() > Math.max(MANY_CELLS, CELLS_PER_EXAMPLE * coordinates.rows())) {
                throw new TooSparseException();
            }
            sums[D]++;
            for (int j = 0; j < D; j++) {
                sums[j] += point[j];
                bounds.set(0, j, Math.min(bounds.get(0, j), (float) point[j]));
                bounds.set(1, j, Math.max(bounds.get(1, j), (float) point[j]));
            }
        }
        double least = Math.min(
                SLIVER_SHARE * POINTS_PER_CELL,
                cells.values().stream().mapToDouble(sums -> sums[D]).max().orElseThrow());
        List<double[]> kept =
                cells.values().stream().filter(sums -> sums[D] >= least).toList();
        Matrix anchors = Matrix.zeros(kept.size(), D);
        for (int a = 0; a < kept.size(); a++) {
            for (int j = 0; j < D; j++) {
                anchors.set(a, j, (float) (kept.get(a)[j] / kept.get(a)[D]));
            }
        }
        return new AnchorLattice(anchors, bounds);
    }

    /** The anchors, and one more on each example that is far from them all, as one unlike its neighbours is. */
    Matrix anchorsCovering(Matrix coordinates, double[][] metric, double spacing) {
        List<float[]> all = new ArrayList<>();
        IntStream.range(0, anchors.rows()).forEach(a -> all.add(anchors.row(a)));
        for (int i = 0; i < coordinates.rows(); i++) {
            float[] example = coordinates.row(i);
            if (all.stream()
                    .allMatch(anchor ->
                            squaredDistance(anchor, example, metric) > FAR_SQUARED_SPACINGS * spacing * spacing)) {
                all.add(example);
            }
        }
        Matrix covering = Matrix.zeros(all.size(), D);
        for (int a = 0; a < all.size(); a++) {
            System.arraycopy(all.get(a), 0, covering.data(), a * D, D);
        }
        return covering;
    }

    static double squaredDistance(float[] a, float[] b, double[][] metric) {
        double sum = 0;
        for (int j = 0; j < D; j++) {
            for (int i = 0; i < D; i++) {
                sum += (a[j] - b[j]) * metric[j][i] * (a[i] - b[i]);
            }
        }
        return sum;
    }

    /**
     * With metric = L L', the coordinates L'x are Euclidean. The origin is the middle of a cell, so a thin chart has
     * one layer.
     */
    private static List<Long> cell(double[] point, double[][] factor, double spacing) {
        List<Long> cell = new ArrayList<>(D);
        for (int j = 0; j < D; j++) {
            double along = 0;
            for (int i = j; i < D; i++) {
                along += factor[i][j] * point[i];
            }
            cell.add(Math.round(along / spacing));
        }
        return cell;
    }

    private static int[][] neighbours(Matrix coordinates) {
        int count = coordinates.rows();
        int[][] neighbours = new int[count][];
        long[] keys = new long[count];
        for (int i = 0; i < count; i++) {
            for (int other = 0; other < count; other++) {
                float squares = 0;
                for (int j = 0; j < D; j++) {
                    float gap = coordinates.get(other, j) - coordinates.get(i, j);
                    squares += gap * gap;
                }
                // Floats that are not negative sort as their bits do.
                keys[other] = ((long) Float.floatToIntBits(squares) << Integer.SIZE) | other;
            }
            Arrays.sort(keys);
            neighbours[i] = Arrays.stream(keys, 1, Math.min(count, NEIGHBOURS + 1))
                    .mapToInt(key -> (int) key)
                    .toArray();
        }
        return neighbours;
    }
}
