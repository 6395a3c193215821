package org.tpopt.analytic;

/** Derivatives of a family's formula by central differences. */
final class Differences {
    /** As a share of each parameter's range. Both steps are round values that balance truncation against rounding. */
    private static final double FIRST_STEP = 1e-6;
    /** As a distance between signals. */
    private static final double SECOND_STEP = 2e-4;

    private Differences() {}

    static double[][] jacobian(Family family, double[] point) {
        double[] ranges = Vectors.plus(family.upper(), -1, family.lower());
        double[][] rows = new double[point.length][];
        for (int i = 0; i < point.length; i++) {
            double[] ahead = point.clone();
            double[] behind = point.clone();
            ahead[i] += FIRST_STEP * ranges[i];
            behind[i] -= FIRST_STEP * ranges[i];
            rows[i] = Vectors.scaled(
                    1 / (ahead[i] - behind[i]), Vectors.plus(family.signal(ahead), -1, family.signal(behind)));
        }
        return rows;
    }

    /**
     * The second derivative of {@code signal(point + t velocity)} at t = 0, where the signal moves at {@code speed}.
     */
    static double[] acceleration(Family family, double[] point, double[] velocity, double speed) {
        double step = speed > 0 ? SECOND_STEP / speed : 1;
        double[] sum = Vectors.plus(
                family.signal(Vectors.plus(point, step, velocity)),
                1,
                family.signal(Vectors.plus(point, -step, velocity)));
        return Vectors.scaled(1 / step / step, Vectors.plus(sum, -2, family.signal(point)));
    }
}
