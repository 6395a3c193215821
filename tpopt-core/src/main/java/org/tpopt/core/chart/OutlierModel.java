package org.tpopt.core.chart;

/**
 * The score's term for signals unlike any point of a last chart. Such a signal is taken to be white and Gaussian in k
 * coordinates c, with variance s in each. In noise of variance v, its log-likelihood ratio is {@code s |c|^2 / (2 v (v
 * + s)) - k log(1 + s / v) / 2}, to which the logarithm of the outliers' share of all signals is added.
 */
record OutlierModel(float offset, float gain) {
    /**
     * Outliers along the directions that a path has measured, which hold most of their energy. Their share and energy
     * are round values: a larger share finds more of them, and raises the scores of noise.
     */
    static OutlierModel onPath(int measured, double variance) {
        return of(1e-3, 0.7 / measured, measured, variance);
    }

    /**
     * Outliers anywhere in a sketch, which a path may have missed altogether. On held-out signals of a wide family,
     * shares of 0.01 to 0.1 did about equally well, and 0.001 missed twice as many.
     */
    static OutlierModel inSketch(int coordinates, double variance) {
        return of(0.03, 1.0 / coordinates, coordinates, variance);
    }

    private static OutlierModel of(double share, double s, int k, double v) {
        return new OutlierModel(
                (float) (Math.log(share) - k / 2.0 * Math.log1p(s / v)), (float) (s / (2 * v * (v + s))));
    }

    /** {@code energy} is |c|^2. */
    float logRatio(float energy) {
        return offset + gain * energy;
    }
}
