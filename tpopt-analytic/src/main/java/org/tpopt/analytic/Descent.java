package org.tpopt.analytic;

import java.util.ArrayList;
import java.util.List;

/**
 * Maximises the correlation s . x of a family's signal with an observation (the paper's equation 4), by fixed gradient
 * steps. Immutable.
 */
public final class Descent {
    /** Why a descent ended. */
    public enum Stop {
        /** The gradient's norm fell below the tolerance. */
        CONVERGED,
        /** All the steps were taken. */
        STEP_LIMIT
    }

    /**
     * The outcome of a descent.
     *
     * @param path the start, then the point after each step
     * @param correlation the inner product of the observation with the last point's signal: the detection statistic
     * @param innerProducts those taken with the observation: d for each gradient, and one for each correlation
     */
    public record Result(List<double[]> path, double correlation, long innerProducts, Stop stop) {
        /** The estimated parameters. */
        public double[] point() {
            return path.get(path.size() - 1);
        }
    }

    private final boolean riemannian;
    private final double stepSize;
    private final int steps;
    private final double tolerance;

    private Descent(boolean riemannian, double stepSize, int steps, double tolerance) {
        if (!(stepSize > 0 && Double.isFinite(stepSize) && steps >= 0 && tolerance >= 0)) {
            throw new IllegalArgumentException(
                    "Expected a step size above 0, and steps and a tolerance of 0 or more, not " + stepSize + ", "
                            + steps + " and " + tolerance);
        }
        this.riemannian = riemannian;
        this.stepSize = stepSize;
        this.steps = steps;
        this.tolerance = tolerance;
    }

    /**
     * Steps along geodesics, s = exp_s(stepSize P x), where P projects the observation x on the tangent space at s (the
     * paper's equation 5). The path does not depend on how the family is parametrised. Near a signal of unit amplitude,
     * a step size of 1 is Newton's step; the paper's Theorem 1 takes 1/64.
     */
    public static Descent riemannian(double stepSize, int steps) {
        return new Descent(true, stepSize, steps, 0);
    }

    /**
     * Steps on the parameters, xi = xi + stepSize J x, with the Jacobian J (d x D) and the observation x (the paper's
     * equation 6). It needs no geodesics.
     */
    public static Descent onParameters(double stepSize, int steps) {
        return new Descent(false, stepSize, steps, 0);
    }

    /** Stops early, once the norm of the gradient is below {@code gradientNorm}. */
    public Descent withTolerance(double gradientNorm) {
        return new Descent(riemannian, stepSize, steps, gradientNorm);
    }

    public Result from(Family family, double[] observation, double[] start) {
        if (start.length != family.dimension()) {
            throw new IllegalArgumentException(
                    "The start has " + start.length + " parameters, not " + family.dimension());
        }
        if (!Double.isFinite(Vectors.norm(observation))) {
            throw new IllegalArgumentException("The observation is not finite");
        }
        double[] point = start.clone();
        List<double[]> path = new ArrayList<>(List.of(point));
        long innerProducts = 1;
        Stop stop = Stop.STEP_LIMIT;
        for (int step = 0; step < steps; step++) {
            innerProducts += point.length;
            double[] gradient;
            double norm;
            if (riemannian) {
                TangentSpace tangent = TangentSpace.at(family, point);
                gradient = tangent.project(observation);
                norm = tolerance > 0 ? tangent.norm(gradient) : 0;
            } else {
                gradient = Vectors.products(family.jacobian(point), observation);
                norm = Vectors.norm(gradient);
            }
            if (norm < tolerance) {
                stop = Stop.CONVERGED;
                break;
            }
            double[] move = Vectors.scaled(stepSize, gradient);
            point = family.confine(riemannian ? family.exponential(point, move) : Vectors.plus(point, 1, move));
            path.add(point);
        }
        return new Result(List.copyOf(path), Vectors.dot(family.signal(point), observation), innerProducts, stop);
    }

    /** Descends from every start, and returns the result of highest correlation with the cost of them all. */
    public Result fromEach(Family family, double[] observation, List<double[]> starts) {
        if (starts.isEmpty()) {
            throw new IllegalArgumentException("At least one start is needed");
        }
        Result best = from(family, observation, starts.get(0));
        long innerProducts = best.innerProducts();
        for (double[] start : starts.subList(1, starts.size())) {
            Result result = from(family, observation, start);
            innerProducts += result.innerProducts();
            if (result.correlation() > best.correlation()) {
                best = result;
            }
        }
        return new Result(best.path(), best.correlation(), innerProducts, best.stop());
    }
}
