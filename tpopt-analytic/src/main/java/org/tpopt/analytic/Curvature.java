package org.tpopt.analytic;

import java.util.SplittableRandom;

/**
 * The extrinsic curvature kappa = sup |gamma''(t)| over unit-speed geodesics gamma (the paper's equations 7 and 8):
 * their greatest acceleration in signal space.
 */
public final class Curvature {
    /** Steps of random search for each parameter. More tighten the estimate, and take longer. */
    private static final int REFINEMENTS = 60;

    private Curvature() {}

    /** The curvature of the geodesic through {@code point} along {@code direction}, whose length does not matter. */
    public static double along(Family family, double[] point, double[] direction) {
        return along(family, point, TangentSpace.at(family, point), direction);
    }

    /**
     * Estimates kappa from below: at each of {@code samples} random points it climbs to the most curved direction.
     * Descent is guaranteed to converge from within 1 / kappa of the true signal.
     */
    public static double estimate(Family family, int samples, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double greatest = 0;
        for (double[] point : Starts.random(family, samples, random.nextLong())) {
            TangentSpace tangent = TangentSpace.at(family, point);
            double[] direction = tangent.random(1, random);
            double curvature = along(family, point, tangent, direction);
            double reach = 1;
            for (int i = 0; i < REFINEMENTS * point.length; i++) {
                double[] other = Vectors.plus(direction, 1, tangent.random(reach, random));
                double found = along(family, point, tangent, other);
                if (found > curvature) {
                    curvature = found;
                    direction = Vectors.scaled(1 / tangent.norm(other), other);
                    // These factors balance when about one step in five succeeds.
                    reach *= 1.5;
                } else {
                    reach *= 0.9;
                }
            }
            greatest = Math.max(greatest, curvature);
        }
        return greatest;
    }

    private static double along(Family family, double[] point, TangentSpace tangent, double[] direction) {
        double speed = tangent.norm(direction);
        double[] acceleration = Differences.acceleration(family, point, direction, speed);
        double[] normal = Vectors.plus(acceleration, -1, tangent.embed(tangent.project(acceleration)));
        return Vectors.norm(normal) / speed / speed;
    }
}
