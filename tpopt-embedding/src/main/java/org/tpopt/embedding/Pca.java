package org.tpopt.embedding;

import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.tpopt.api.Compute;
import org.tpopt.api.Embedding;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.core.math.Eigenpairs;
import org.tpopt.core.math.RangeFinder;
import org.tpopt.core.math.Seeds;

/**
 * The leading principal components of the centred signals X: the eigenvectors of Q'X'XQ, in the range Q that a {@link
 * RangeFinder} finds from Gaussian directions. The paper's embedding (section 4).
 */
public final class Pca implements Embedding {
    private static final Option<Integer> ITERATIONS = Option.integer(
            "power-iterations",
            "passes that sharpen the random directions; by default 3, or 24 for over 5000 signals",
            1,
            100);

    /** A fit embeds many small groups, for which any strong directions serve, and a whole family only once. */
    private static final int SMALL_GROUP = 5000;

    private static final int QUICK_ITERATIONS = 3;
    /** Three passes left the reference family's leading components mixed with the next; this is a round value above. */
    private static final int THOROUGH_ITERATIONS = 24;
    /** Random directions beyond those wanted. More converge sooner, and cost more a pass. */
    private static final int OVERSAMPLING = 6;
    /**
     * Up to this length, a round estimate, forming the scatter matrix is cheaper than reading the signals each pass.
     */
    private static final int SHORT_SIGNAL = 192;
    /** Below this share of the largest variance, a direction is float32 rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    @Override
    public String name() {
        return "pca";
    }

    @Override
    public String description() {
        return "Principal components, randomised";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(ITERATIONS);
    }

    @Override
    public Matrix embed(Matrix signals, int dimension, long seed, Options options, Compute compute) {
        int iterations =
                options.find(ITERATIONS).orElse(signals.rows() > SMALL_GROUP ? THOROUGH_ITERATIONS : QUICK_ITERATIONS);
        int length = signals.columns();
        if (signals.rows() < 2 || length == 0) {
            return Matrix.zeros(signals.rows(), dimension);
        }
        Centred centred = Centred.of(signals);
        RangeFinder finder =
                new RangeFinder(centred.signals(), length <= Math.min(SHORT_SIGNAL, signals.rows()), compute);

        Matrix start = Matrix.zeros(length, Math.min(length, dimension + OVERSAMPLING));
        Seeds.addNoise(new SplittableRandom(seed), 1, start.data(), 0, start.data().length);
        Matrix range = finder.iterate(start, iterations);
        Eigenpairs eigenpairs = Eigenpairs.of(restrict(range, finder.scatter(range)), NEGLIGIBLE);

        Matrix directions = Matrix.zeros(dimension, length);
        for (int k = 0; k < Math.min(dimension, eigenpairs.rank()); k++) {
            double[] mixture = eigenpairs.vectors()[k];
            for (int j = 0; j < length; j++) {
                double sum = 0;
                for (int i = 0; i < mixture.length; i++) {
                    sum += mixture[i] * range.get(j, i);
                }
                directions.set(k, j, (float) sum);
            }
        }
        Matrix coordinates = compute.multiplyTransposed(centred.signals(), directions);
        for (int i = 0; i < coordinates.rows() * dimension; i++) {
            coordinates.data()[i] *= centred.unit();
        }
        return coordinates;
    }

    /** Q'AQ from Q and AQ, made exactly symmetric. */
    private static DMatrixRMaj restrict(Matrix range, Matrix image) {
        int width = range.columns();
        DMatrixRMaj restricted = new DMatrixRMaj(width, width);
        for (int a = 0; a < width; a++) {
            for (int b = 0; b <= a; b++) {
                double sum = 0;
                for (int j = 0; j < range.rows(); j++) {
                    sum += (double) range.get(j, a) * image.get(j, b);
                }
                restricted.set(a, b, sum);
                restricted.set(b, a, sum);
            }
        }
        return restricted;
    }
}
