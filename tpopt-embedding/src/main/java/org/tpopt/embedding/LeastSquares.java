package org.tpopt.embedding;

import org.ejml.data.DMatrixRMaj;
import org.tpopt.api.Compute;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.core.math.Eigenpairs;

/**
 * The paper's estimator (equation 12): the least-norm J that minimises sum_j w_j |s_j - s_i - J (xi_j - xi_i)|^2, for
 * signals s with coordinates xi.
 */
public final class LeastSquares implements JacobianEstimator {
    /** Neighbours that spread less than 1e-4 as far one way as another do not determine a derivative that way. */
    private static final double NEGLIGIBLE = 1e-8;

    @Override
    public String name() {
        return "least-squares";
    }

    @Override
    public String description() {
        return "Weighted least squares";
    }

    @Override
    public Matrix estimate(Matrix offsets, Matrix differences, double[] weights, Options options, Compute compute) {
        return solve(offsets, differences, weights);
    }

    static Matrix solve(Matrix offsets, Matrix differences, double[] weights) {
        int dimension = offsets.columns();
        int length = differences.columns();
        double[][] inverse = inverseMoments(offsets, weights);
        // Arrays of their own, because the JIT vectorises only loops with equal offsets.
        float[][] sums = new float[dimension][length];
        float[] difference = new float[length];
        for (int j = 0; j < offsets.rows(); j++) {
            if (weights[j] == 0) {
                continue;
            }
            System.arraycopy(differences.data(), j * length, difference, 0, length);
            for (int a = 0; a < dimension; a++) {
                double share = 0;
                for (int b = 0; b < dimension; b++) {
                    share += inverse[a][b] * offsets.get(j, b);
                }
                addScaled((float) (share * weights[j]), difference, sums[a]);
            }
        }
        Matrix jacobian = Matrix.zeros(dimension, length);
        for (int a = 0; a < dimension; a++) {
            System.arraycopy(sums[a], 0, jacobian.data(), a * length, length);
        }
        return jacobian;
    }

    /** The pseudo-inverse of the weighted sum of the offsets' outer products. */
    private static double[][] inverseMoments(Matrix offsets, double[] weights) {
        int dimension = offsets.columns();
        DMatrixRMaj moments = new DMatrixRMaj(dimension, dimension);
        for (int a = 0; a < dimension; a++) {
            for (int b = 0; b <= a; b++) {
                double sum = 0;
                for (int j = 0; j < offsets.rows(); j++) {
                    sum += weights[j] * offsets.get(j, a) * offsets.get(j, b);
                }
                // Moments this small have no finite inverse.
                sum = Math.abs(sum) < 1e-280 ? 0 : sum;
                moments.set(a, b, sum);
                moments.set(b, a, sum);
            }
        }
        Eigenpairs eigenpairs = Eigenpairs.of(moments, NEGLIGIBLE);
        double[][] inverse = new double[dimension][dimension];
        for (int k = 0; k < eigenpairs.rank(); k++) {
            double[] vector = eigenpairs.vectors()[k];
            for (int a = 0; a < dimension; a++) {
                for (int b = 0; b < dimension; b++) {
                    inverse[a][b] += vector[a] * vector[b] / eigenpairs.values()[k];
                }
            }
        }
        return inverse;
    }

    private static void addScaled(float factor, float[] x, float[] y) {
        for (int i = 0; i < y.length; i++) {
            y[i] += factor * x[i];
        }
    }
}
