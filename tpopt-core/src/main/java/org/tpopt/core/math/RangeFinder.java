package org.tpopt.core.math;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;

/**
 * The randomised range finder: subspace iteration, Q = orth(X'X Q), which turns w random columns toward the w leading
 * right singular vectors of the signals X (N x D). The caller then solves a w x w eigenproblem in Q.
 */
public final class RangeFinder {
    private final UnaryOperator<Matrix> scatter;

    /** {@code formScatter} computes X'X once, which suits short signals; otherwise each pass reads X twice. */
    public RangeFinder(Matrix signals, boolean formScatter, Compute compute) {
        Matrix transposed = signals.transpose();
        // The small factor always comes second, since that is the one that is packed.
        if (formScatter) {
            Matrix product = compute.multiplyTransposed(transposed, transposed);
            scatter = columns -> compute.multiply(product, columns);
        } else {
            scatter = columns -> compute.multiply(transposed, compute.multiply(signals, columns));
        }
    }

    /** X'X times some columns (D x w). */
    public Matrix scatter(Matrix columns) {
        return scatter.apply(columns);
    }

    /** Q (D x w) after some passes from the random columns {@code start}, of which there are at most D. */
    public Matrix iterate(Matrix start, int passes) {
        Matrix range = start;
        for (int pass = 0; pass < passes; pass++) {
            range = orthonormalise(scatter(range));
        }
        return range;
    }

    /** The Q of a Householder QR decomposition (D x w), which is orthonormal even if the columns are dependent. */
    public static Matrix orthonormalise(Matrix columns) {
        int length = columns.rows();
        double[][] reflectors = new double[columns.columns()][length];
        double[] gains = new double[reflectors.length];
        Matrix q = Matrix.zeros(length, reflectors.length);
        for (int j = 0; j < reflectors.length; j++) {
            int column = j;
            Arrays.setAll(reflectors[j], i -> columns.get(i, column));
            for (int k = 0; k < j; k++) {
                reflect(reflectors[k], gains[k], k, reflectors[j]);
            }
            gains[j] = toReflector(reflectors[j], j);
            double[] axis = new double[length];
            axis[j] = 1;
            for (int k = j; k >= 0; k--) {
                reflect(reflectors[k], gains[k], k, axis);
            }
            for (int i = 0; i < length; i++) {
                q.set(i, j, (float) axis[i]);
            }
        }
        return q;
    }

    /** Overwrites x with the u, u[first] = 1, for which I - g u u' zeroes x beyond {@code first}, and returns g. */
    private static double toReflector(double[] x, int first) {
        double largest = Arrays.stream(x, first, x.length).map(Math::abs).max().orElse(0);
        if (largest == 0) {
            return 0;
        }
        double square = 0;
        for (int i = first; i < x.length; i++) {
            x[i] /= largest;
            square += x[i] * x[i];
        }
        double norm = x[first] < 0 ? -Math.sqrt(square) : Math.sqrt(square);
        double pivot = x[first] + norm;
        Arrays.setAll(x, i -> i == first ? 1 : x[i] / pivot);
        return pivot / norm;
    }

    /** x = (I - g u u') x, on the entries from {@code first}. */
    private static void reflect(double[] u, double gain, int first, double[] x) {
        double overlap = 0;
        for (int i = first; i < x.length; i++) {
            overlap += u[i] * x[i];
        }
        overlap *= gain;
        for (int i = first; i < x.length; i++) {
            x[i] -= u[i] * overlap;
        }
    }
}
