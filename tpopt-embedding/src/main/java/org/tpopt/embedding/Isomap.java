package org.tpopt.embedding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tpopt.api.Compute;
import org.tpopt.api.Embedding;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.core.math.Eigenpairs;

/**
 * Landmark Isomap: classical scaling of the distances along the family, which unrolls a family that principal
 * components would fold. The distances are shortest paths from a few landmarks, through a graph on a sample of the
 * signals.
 */
public final class Isomap implements Embedding {
    /** The three defaults are round values: larger ones give smoother paths, and take longer. */
    private static final Option<Integer> NEIGHBOURS = Option.integer(
                    "graph-neighbours", "the neighbours to which the graph joins each signal", 2, 1000)
            .withDefault(20);

    private static final Option<Integer> NODES = Option.integer(
                    "graph-nodes", "the most signals in the graph; the others attach to it", 16, 10_000)
            .withDefault(2000);
    private static final Option<Integer> LANDMARKS = Option.integer(
                    "landmarks", "the signals from which paths are measured", 4, 1000)
            .withDefault(48);

    private static final int BLOCK = 1024;
    /** Below this share of the largest eigenvalue, a coordinate is float32 rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    @Override
    public String name() {
        return "isomap";
    }

    @Override
    public String description() {
        return "Landmark Isomap, which keeps distances along the family";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(NEIGHBOURS, NODES, LANDMARKS);
    }

    @Override
    public Matrix embed(Matrix signals, int dimension, long seed, Options options, Compute compute) {
        int neighbours = options.get(NEIGHBOURS);
        int[] sample = shuffled(signals.rows(), options.get(NODES), seed);
        int landmarks = Math.min(sample.length, Math.max(options.get(LANDMARKS), 2 * dimension));
        Matrix coordinates = Matrix.zeros(signals.rows(), dimension);
        // Paths through a graph zigzag, which would pass for dimensions that the signals do not have.
        int spanned = spanned(new Pca().embed(signals.select(sample), dimension, seed, Options.none(), compute));
        if (spanned == 0) {
            return coordinates;
        }
        Centred centred = Centred.of(signals);
        Matrix nodes = centred.signals().select(sample);
        NeighbourGraph graph = new NeighbourGraph(distances(nodes, nodes, compute), neighbours);
        double[][] paths = new double[landmarks][];
        compute.forEach(landmarks, landmark -> paths[landmark] = graph.pathsFrom(landmark));
        ClassicalScaling scaling = ClassicalScaling.of(paths);

        compute.forEach((signals.rows() + BLOCK - 1) / BLOCK, block -> {
            int first = block * BLOCK;
            Matrix toNodes =
                    distances(centred.signals().slice(first, Math.min(signals.rows(), first + BLOCK)), nodes, compute);
            for (int row = 0; row < toNodes.rows(); row++) {
                double[] lengths = pathsThroughNeighbours(toNodes, row, neighbours, paths);
                for (int k = 0; k < Math.min(spanned, scaling.eigenpairs.rank()); k++) {
                    coordinates.set(first + row, k, (float) (scaling.place(lengths, k) * centred.unit()));
                }
            }
        });
        return coordinates;
    }

    /**
     * Classical scaling of the landmarks, which are the first nodes of the graph: the eigenpairs (l, v) of -H S H / 2,
     * where S holds their squared distances and H centres.
     */
    private record ClassicalScaling(Eigenpairs eigenpairs, double[] meanSquares) {
        static ClassicalScaling of(double[][] paths) {
            int count = paths.length;
            double[] means = new double[count];
            Arrays.setAll(
                    means,
                    a -> Arrays.stream(paths[a], 0, count).map(x -> x * x).sum() / count);
            double overall = Arrays.stream(means).sum() / count;
            DMatrixRMaj products = new DMatrixRMaj(count, count);
            for (int a = 0; a < count; a++) {
                for (int b = 0; b <= a; b++) {
                    double product = (means[a] + means[b] - overall - paths[a][b] * paths[a][b]) / 2;
                    products.set(a, b, product);
                    products.set(b, a, product);
                }
            }
            return new ClassicalScaling(Eigenpairs.of(products, NEGLIGIBLE), means);
        }

        /**
         * One coordinate, v . (mean squares - lengths^2) / (2 sqrt(l)), of the point at these distances from the
         * landmarks.
         */
        double place(double[] lengths, int coordinate) {
            double sum = 0;
            for (int a = 0; a < lengths.length; a++) {
                sum += eigenpairs.vectors()[coordinate][a] * (meanSquares[a] - lengths[a] * lengths[a]);
            }
            return sum / (2 * Math.sqrt(eigenpairs.values()[coordinate]));
        }
    }

    private static double[] pathsThroughNeighbours(Matrix toNodes, int row, int neighbours, double[][] paths) {
        double[] lengths = new double[paths.length];
        Arrays.fill(lengths, Double.POSITIVE_INFINITY);
        for (int node : NeighbourGraph.nearest(toNodes, row, neighbours)) {
            for (int a = 0; a < paths.length; a++) {
                lengths[a] = Math.min(lengths[a], toNodes.get(row, node) + paths[a][node]);
            }
        }
        return lengths;
    }

    private static Matrix distances(Matrix from, Matrix to, Compute compute) {
        Matrix distances = compute.multiplyTransposed(from, to);
        double[] fromSquares = squaredNorms(from);
        double[] toSquares = squaredNorms(to);
        for (int a = 0; a < from.rows(); a++) {
            for (int b = 0; b < to.rows(); b++) {
                double square = fromSquares[a] + toSquares[b] - 2 * distances.get(a, b);
                distances.set(a, b, (float) Math.sqrt(Math.max(0, square)));
            }
        }
        return distances;
    }

    private static double[] squaredNorms(Matrix rows) {
        double[] squares = new double[rows.rows()];
        for (int row = 0; row < rows.rows(); row++) {
            for (int j = 0; j < rows.columns(); j++) {
                squares[row] += (double) rows.get(row, j) * rows.get(row, j);
            }
        }
        return squares;
    }

    private static int spanned(Matrix components) {
        return (int) Arrays.stream(squaredNorms(components.transpose()))
                .filter(energy -> energy > 0)
                .count();
    }

    private static int[] shuffled(int size, int limit, long seed) {
        List<Integer> all = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        Collections.shuffle(all, new Random(seed));
        return all.stream().limit(limit).mapToInt(i -> i).toArray();
    }
}
