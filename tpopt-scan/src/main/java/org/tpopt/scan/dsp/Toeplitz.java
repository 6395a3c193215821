package org.tpopt.scan.dsp;

/** Inverts Hermitian positive-definite Toeplitz matrices in quadratic time. */
public final class Toeplitz {
    private Toeplitz() {}

    /**
     * Levinson's recursion for the first column of the inverse, then Trench's for the rest.
     *
     * @param column the first column of an n x n matrix, as real and imaginary parts in turn
     * @return the columns of the inverse, one after another, in the same form
     */
    public static float[] invert(double[] column) {
        int n = column.length / 2;
        double[] x = firstColumn(column);
        double[] inverse = new double[2 * n * n];
        System.arraycopy(x, 0, inverse, 0, 2 * n);
        for (int j = 1; j < n; j++) {
            inverse[2 * j * n] = x[2 * j];
            inverse[2 * j * n + 1] = -x[2 * j + 1];
            for (int i = 1; i < n; i++) {
                int p = 2 * (n - i);
                int q = 2 * (n - j);
                double re = x[2 * i] * x[2 * j] + x[2 * i + 1] * x[2 * j + 1] - x[p] * x[q] - x[p + 1] * x[q + 1];
                double im = x[2 * i + 1] * x[2 * j] - x[2 * i] * x[2 * j + 1] - x[p] * x[q + 1] + x[p + 1] * x[q];
                int before = 2 * ((j - 1) * n + i - 1);
                inverse[2 * (j * n + i)] = inverse[before] + re / x[0];
                inverse[2 * (j * n + i) + 1] = inverse[before + 1] + im / x[0];
            }
        }
        float[] rounded = new float[inverse.length];
        for (int i = 0; i < rounded.length; i++) {
            rounded[i] = (float) inverse[i];
        }
        return rounded;
    }

    private static double[] firstColumn(double[] column) {
        int n = column.length / 2;
        double[] x = new double[2 * n];
        x[0] = 1 / column[0];
        for (int m = 1; m < n; m++) {
            double errorR = 0;
            double errorI = 0;
            for (int i = 0; i < m; i++) {
                errorR += column[2 * (m - i)] * x[2 * i] - column[2 * (m - i) + 1] * x[2 * i + 1];
                errorI += column[2 * (m - i)] * x[2 * i + 1] + column[2 * (m - i) + 1] * x[2 * i];
            }
            double scale = 1 / (1 - errorR * errorR - errorI * errorI);
            double[] old = x.clone();
            for (int i = 0; i <= m; i++) {
                double backR = old[2 * (m - i)];
                double backI = -old[2 * (m - i) + 1];
                x[2 * i] = scale * (old[2 * i] - (errorR * backR - errorI * backI));
                x[2 * i + 1] = scale * (old[2 * i + 1] - (errorR * backI + errorI * backR));
            }
        }
        return x;
    }
}
