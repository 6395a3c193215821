package org.tpopt.analytic;

/** Double-precision vector arithmetic that leaves its arguments unchanged. */
final class Vectors {
    private Vectors() {}

    static double dot(double[] a, double[] b) {
        if (a.length != b.length) {
            throw new IllegalArgumentException("Expected " + a.length + " values, not " + b.length);
        }
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    static double[] scaled(double factor, double[] a) {
        return plus(new double[a.length], factor, a);
    }

    /** {@code a + factor * b}. */
    static double[] plus(double[] a, double factor, double[] b) {
        double[] sum = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            sum[i] = a[i] + factor * b[i];
        }
        return sum;
    }

    /** The inner product of each row with the vector. */
    static double[] products(double[][] rows, double[] vector) {
        double[] products = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            products[i] = dot(rows[i], vector);
        }
        return products;
    }
}
