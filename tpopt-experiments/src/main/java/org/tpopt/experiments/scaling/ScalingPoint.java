package org.tpopt.experiments.scaling;

/**
 * One figure of the study, and a row of its results.
 *
 * @param measurement {@code curvature}, {@code basin}, {@code convergence}, {@code floor} or {@code cost}
 * @param subject the family, or for a cost the method
 * @param setting the starting distance times the curvature, for a basin; the step, for convergence; else NaN
 * @param error the root-mean-square error that a cost buys; else NaN
 * @param computed whether it comes from a formula, and was not run
 */
record ScalingPoint(
        String measurement,
        String subject,
        int dimension,
        int length,
        double noise,
        double setting,
        double value,
        double error,
        boolean computed) {}
