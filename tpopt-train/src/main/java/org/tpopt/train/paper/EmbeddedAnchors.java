package org.tpopt.train.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Seeds;
import org.tpopt.core.unrolled.KdTree;
import org.tpopt.core.unrolled.Network;
import org.tpopt.core.unrolled.Smoothing;
import org.tpopt.train.common.KMeans;

/**
 * The points that quantise the embedding.
 *
 * @param examples the example nearest to each anchor
 * @param spacing the median distance from an anchor to the next; positive
 */
record EmbeddedAnchors(KdTree tree, int[] examples, double spacing) {
    /** A round limit: starts need only be spread out, not converged. */
    private static final int LLOYD_ITERATIONS = 20;

    /**
     * The centres of a regular grid of about {@code cells} cells. A cell with no example has no signal, and no anchor.
     */
    static EmbeddedAnchors onGrid(Matrix embedded, int cells, Compute compute) {
        BoundingBox box = BoundingBox.around(embedded);
        int dimension = embedded.columns();
        int spanned =
                (int) Arrays.stream(box.extent).filter(extent -> extent > 0).count();
        int intervals = (int) Math.max(1, Math.round(Math.pow(cells, 1.0 / Math.max(1, spanned))));
        Set<List<Float>> occupied = new LinkedHashSet<>();
        for (int row = 0; row < embedded.rows(); row++) {
            List<Float> centre = new ArrayList<>();
            for (int k = 0; k < dimension; k++) {
                double width = box.extent[k] / intervals;
                double cell = width > 0 ? Math.floor((embedded.get(row, k) - box.low[k]) / width) : 0;
                centre.add((float) (box.low[k] + (Math.min(intervals - 1, cell) + 0.5) * width));
            }
            occupied.add(centre);
        }
        Matrix centres = Matrix.zeros(occupied.size(), dimension);
        int at = 0;
        for (List<Float> centre : occupied) {
            for (float value : centre) {
                centres.data()[at++] = value;
            }
        }
        int[] examples = new int[centres.rows()];
        compute.forEach(examples.length, anchor -> examples[anchor] = nearest(embedded, centres, anchor));
        return of(centres, examples);
    }

    /** A random subset of the embedded examples. */
    static EmbeddedAnchors sampled(Matrix embedded, int count, long seed) {
        int[] examples = Seeds.sample(Seeds.stream(seed, "anchors", 0), embedded.rows(), count);
        return of(embedded.select(examples), examples);
    }

    /** The row of {@code points} that is nearest to one row of {@code queries}. */
    static int nearest(Matrix points, Matrix queries, int query) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int row = 0; row < points.rows(); row++) {
            double square = Smoothing.squaredDistance(points, row, queries, query);
            if (square < least) {
                least = square;
                best = row;
            }
        }
        return best;
    }

    Matrix coordinates() {
        return tree.points();
    }

    int count() {
        return examples.length;
    }

    /** The diagonal of the box around the anchors. */
    double diameter() {
        return Math.sqrt(Arrays.stream(BoundingBox.around(coordinates()).extent)
                .map(extent -> extent * extent)
                .sum());
    }

    /** One start lies at the centre, as in the paper. Several cover the anchors, by k-means. */
    Matrix starts(int count, long seed, Compute compute) {
        if (count > 1) {
            float[] weights = new float[count()];
            Arrays.fill(weights, 1);
            return KMeans.fit(
                            coordinates(),
                            weights,
                            Math.min(count, count()),
                            LLOYD_ITERATIONS,
                            Seeds.stream(seed, "starts", 0),
                            compute)
                    .centres();
        }
        BoundingBox box = BoundingBox.around(coordinates());
        Matrix centre = Matrix.zeros(1, box.low.length);
        for (int k = 0; k < box.low.length; k++) {
            centre.set(0, k, (float) (box.low[k] + box.extent[k] / 2));
        }
        return centre;
    }

    private static EmbeddedAnchors of(Matrix coordinates, int[] examples) {
        KdTree tree = new KdTree(coordinates);
        KdTree.NeighbourQuery search = tree.search(2);
        double[] gaps = new double[coordinates.rows()];
        for (int anchor = 0; anchor < gaps.length; anchor++) {
            search.find(Network.position(coordinates, anchor));
            gaps[anchor] = Math.sqrt(search.squaredDistance(search.count() - 1));
        }
        double[] positive = Arrays.stream(gaps).filter(gap -> gap > 0).sorted().toArray();
        return new EmbeddedAnchors(tree, examples, positive.length == 0 ? 1 : positive[positive.length / 2]);
    }

    private record BoundingBox(double[] low, double[] extent) {
        static BoundingBox around(Matrix points) {
            BoundingBox box = new BoundingBox(new double[points.columns()], new double[points.columns()]);
            for (int k = 0; k < points.columns(); k++) {
                double low = Double.POSITIVE_INFINITY;
                double high = Double.NEGATIVE_INFINITY;
                for (int row = 0; row < points.rows(); row++) {
                    low = Math.min(low, points.get(row, k));
                    high = Math.max(high, points.get(row, k));
                }
                box.low[k] = low;
                box.extent[k] = high - low;
            }
            return box;
        }
    }
}
