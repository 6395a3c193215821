package org.tpopt.core.detect;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.api.Detections;
import org.tpopt.api.Matrix;
import org.tpopt.core.Model;
import org.tpopt.core.math.Arithmetic;

/**
 * Estimates the noise level from the median energy of the rows in which nothing is detected. Where nearly every row
 * holds a signal, it takes what is left of each row once the recovered signal is subtracted.
 */
public final class NoiseEstimate {
    private static final int ENOUGH_QUIET_ROWS = 16;
    private static final double FALSE_ALARM = 0.02;
    /** The standard errors by which an estimate must differ from the model's level to replace it. */
    private static final double SIGNIFICANT = 4;
    /** A median's standard error over a mean's. */
    private static final double MEDIAN_PENALTY = 1.25;

    private NoiseEstimate() {}

    public static double of(Matrix observations, Model model) {
        int length = observations.columns();
        double[] energies = new double[observations.rows()];
        Arrays.setAll(energies, row -> Arithmetic.plain().energy(observations.data(), row * length, length));
        int[] usable = IntStream.range(0, energies.length)
                .filter(row -> energies[row] > 0 && Double.isFinite(energies[row]))
                .toArray();
        if (model.noise() == 0 || usable.length == 0) {
            return model.noise();
        }
        double upperBound =
                level(Arrays.stream(usable).mapToDouble(row -> energies[row]).toArray(), length);
        Detections found = Detections.of(energies.length);
        model.detector(upperBound).detect(observations, found);
        double threshold = model.threshold(Math.max(FALSE_ALARM, model.leastFalseAlarm()));
        double[] sample = Arrays.stream(usable)
                .filter(row -> found.scores()[row] <= threshold)
                .mapToDouble(row -> energies[row])
                .toArray();
        // Of the energy of noise alone, the most by which a row's may be too high: a signal that went unnoticed.
        double contamination = 0.25 / (length * model.noise() * model.noise());
        if (sample.length < Math.max(ENOUGH_QUIET_ROWS, usable.length / 4)) {
            sample = Arrays.stream(usable)
                    .mapToDouble(row ->
                            Math.max(1e-8 * energies[row], energies[row] - Math.pow(found.correlations()[row], 2)))
                    .toArray();
            contamination *= 2;
        }
        double estimate = level(sample, length);
        double tolerance = SIGNIFICANT * MEDIAN_PENALTY / Math.sqrt(2.0 * length * sample.length)
                + Math.min(0.05, contamination / 2)
                + 2.0 / length;
        return Math.abs(estimate / model.noise() - 1) <= tolerance ? model.noise() : estimate;
    }

    /** The median of a chi-squared variable is its mean times (1 - 2 / 9n)^3, after Wilson and Hilferty. */
    private static double level(double[] energies, int length) {
        Arrays.sort(energies);
        double median = (energies[energies.length / 2] + energies[(energies.length - 1) / 2]) / 2;
        return Math.sqrt(median / (length * Math.pow(1 - 2 / (9.0 * length), 3)));
    }
}
