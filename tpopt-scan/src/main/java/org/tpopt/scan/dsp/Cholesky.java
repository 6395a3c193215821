package org.tpopt.scan.dsp;

/** The lower triangle L of a small symmetric matrix L L'. */
public record Cholesky(double[][] factor) {
    /** A direction that the matrix does not see gets a column of zeros. */
    public static Cholesky of(double[][] matrix) {
        int size = matrix.length;
        double[][] factor = new double[size][size];
        for (int j = 0; j < size; j++) {
            for (int i = j; i < size; i++) {
                double rest = matrix[i][j];
                for (int k = 0; k < j; k++) {
                    rest -= factor[i][k] * factor[j][k];
                }
                factor[i][j] = i == j ? Math.sqrt(Math.max(0, rest)) : factor[j][j] > 1e-6 ? rest / factor[j][j] : 0;
            }
        }
        return new Cholesky(factor);
    }

    /** Overwrites v with the inverse of L times it. The matrix must be positive definite. */
    public void solve(double[] v) {
        for (int i = 0; i < v.length; i++) {
            for (int k = 0; k < i; k++) {
                v[i] -= factor[i][k] * v[k];
            }
            v[i] /= factor[i][i];
        }
    }

    /** Overwrites v with the inverse of L' times it. */
    public void solveTransposed(double[] v) {
        for (int i = v.length - 1; i >= 0; i--) {
            for (int k = i + 1; k < v.length; k++) {
                v[i] -= factor[k][i] * v[k];
            }
            v[i] /= factor[i][i];
        }
    }

    /** That of L, which is half the matrix's. */
    public double logDeterminant() {
        double product = 1;
        for (int i = 0; i < factor.length; i++) {
            product *= factor[i][i];
        }
        return Math.log(product);
    }
}
