package org.tpopt.analytic;

/**
 * Integrates the geodesic equation, dv/dt = -(J J')^-1 J s_vv, where s_vv is the signal's second derivative along the
 * velocity v. It says that the signal accelerates only at right angles to the family.
 */
final class Geodesics {
    /**
     * The longest Runge-Kutta step, as a distance between signals. Shorter is more exact, and slower.
     */
    private static final double STEP = 0.05;

    private Geodesics() {}

    static double[] integrate(Family family, double[] start, double[] initialVelocity) {
        int steps = (int) Math.ceil(TangentSpace.at(family, start).norm(initialVelocity) / STEP);
        double h = 1.0 / steps;
        double[] point = start.clone();
        double[] v1 = initialVelocity;
        for (int step = 0; step < steps; step++) {
            double[] a1 = turn(family, point, v1);
            double[] v2 = Vectors.plus(v1, h / 2, a1);
            double[] a2 = turn(family, Vectors.plus(point, h / 2, v1), v2);
            double[] v3 = Vectors.plus(v1, h / 2, a2);
            double[] a3 = turn(family, Vectors.plus(point, h / 2, v2), v3);
            double[] v4 = Vectors.plus(v1, h, a3);
            double[] a4 = turn(family, Vectors.plus(point, h, v3), v4);
            point = Vectors.plus(point, h / 6, weighted(v1, v2, v3, v4));
            v1 = Vectors.plus(v1, h / 6, weighted(a1, a2, a3, a4));
        }
        return point;
    }

    /** The acceleration of the parameters that cancels the tangential acceleration of the signal. */
    private static double[] turn(Family family, double[] point, double[] velocity) {
        TangentSpace tangent = TangentSpace.at(family, point);
        return Vectors.scaled(
                -1, tangent.project(Differences.acceleration(family, point, velocity, tangent.norm(velocity))));
    }

    private static double[] weighted(double[] a, double[] b, double[] c, double[] d) {
        return Vectors.plus(Vectors.plus(a, 1, d), 2, Vectors.plus(b, 1, c));
    }
}
