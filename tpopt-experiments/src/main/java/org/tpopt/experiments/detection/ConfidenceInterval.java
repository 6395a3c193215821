package org.tpopt.experiments.detection;

import java.util.Arrays;
import org.tpopt.report.Numbers;

/** A mean over seeds, and the half-width of its 95% Student interval, t s / sqrt(n); that is 0 for a single seed. */
record ConfidenceInterval(double mean, double halfWidth) {
    /** The 97.5th percentile of Student's t, for 1 to 5 degrees of freedom. */
    private static final double[] STUDENT = {12.706, 4.303, 3.182, 2.776, 2.571};

    static ConfidenceInterval of(double... values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        int freedom = values.length - 1;
        if (freedom == 0) {
            return new ConfidenceInterval(mean, 0);
        }
        double variance =
                Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / freedom;
        // Beyond the table, the Cornish-Fisher series about the normal percentile is good to 0.001.
        double t = freedom <= STUDENT.length
                ? STUDENT[freedom - 1]
                : 1.96 + (2.372 + (2.822 + 2.556 / freedom) / freedom) / freedom;
        return new ConfidenceInterval(mean, t * Math.sqrt(variance / values.length));
    }

    String text(int decimals) {
        return Numbers.fixed(mean, decimals) + (halfWidth > 0 ? " ± " + Numbers.fixed(halfWidth, decimals) : "");
    }
}
