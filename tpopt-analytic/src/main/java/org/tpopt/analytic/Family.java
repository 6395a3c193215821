package org.tpopt.analytic;

/**
 * A smooth family of unit-norm signals of D samples, given by a formula in d parameters. A point is a vector of
 * parameters, and a tangent vector is their rate of change; lengths and distances are those of the signals.
 *
 * <p>Only the formula and its box are needed. Override the rest where a closed form is known. No method changes its
 * arguments, and each returns a new array.
 */
public interface Family {
    /** The least value of each parameter. */
    double[] lower();

    /** The greatest value of each parameter. */
    double[] upper();

    /** The unit-norm signal at a point. It must also be defined a little outside the box. */
    double[] signal(double[] point);

    default int dimension() {
        return lower().length;
    }

    /** The derivative of the signal by each parameter, a row each (d x D); by default from central differences. */
    default double[][] jacobian(double[] point) {
        return Differences.jacobian(this, point);
    }

    /**
     * The exponential map: where the geodesic that leaves {@code point} with {@code velocity} is after unit time. By
     * default the geodesic equation is integrated.
     */
    default double[] exponential(double[] point, double[] velocity) {
        return Geodesics.integrate(this, point, velocity);
    }

    /** Brings a point back into the box: by default to the nearest face. Periodic parameters wrap. */
    default double[] confine(double[] point) {
        double[] lower = lower();
        double[] upper = upper();
        double[] inside = new double[point.length];
        java.util.Arrays.setAll(inside, i -> Math.max(lower[i], Math.min(upper[i], point[i])));
        return inside;
    }
}
