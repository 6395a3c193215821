package org.tpopt.train.chart;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.train.common.Services;

/**
 * Chooses a chart's directions. What is still unmeasured of the signals that arrive is embedded in d coordinates, and
 * the directions are the Jacobian of the signal in those coordinates.
 */
final class DirectionEstimator {
    /**
     * A sample at the root-mean-square distance from the chart's centre has the kernel's weight at this argument.
     * Higher is more local, and rests on fewer samples.
     */
    private static final double SHARPNESS = 0.25;

    private final Services services;
    private final Kernel.Profile kernel;
    private final Arithmetic arithmetic;
    private final Matrix signals;
    private final float meanEmphasis;

    /** {@code signals} are the examples in the subspace. */
    DirectionEstimator(Services services, Matrix signals, float meanEmphasis) {
        this.meanEmphasis = meanEmphasis;
        this.services = services;
        this.kernel = services.profile();
        this.arithmetic = Arithmetic.of(services.compute());
        this.signals = signals;
    }

    /** Returns {@code width} directions that are orthonormal, also to the rows of {@code measured}. */
    Matrix choose(RoutedSamples sample, Matrix measured, int width, SplittableRandom random) {
        Matrix residuals = signals.select(sample.examples());
        int rank = signals.columns();
        if (measured.rows() > 0) {
            Matrix known =
                    services.compute().multiply(services.compute().multiplyTransposed(residuals, measured), measured);
            arithmetic.addScaled(-1, known.data(), 0, residuals.data(), 0, residuals.rows() * rank);
        }
        float[] mean = new float[rank];
        for (int row = 0; row < residuals.rows(); row++) {
            arithmetic.addScaled(1f / residuals.rows(), residuals.data(), row * rank, mean, 0, rank);
        }
        for (int row = 0; row < residuals.rows(); row++) {
            arithmetic.addScaled(meanEmphasis, mean, 0, residuals.data(), row * rank, rank);
        }
        // An embedding discards the mean. Negating every other signal turns the
        // mean into a direction of spread, and centres the chart on the origin.
        for (int row = 1; row < residuals.rows(); row += 2) {
            arithmetic.addScaled(-2, residuals.data(), row * rank, residuals.data(), row * rank, rank);
        }
        Matrix coordinates = services.embed(residuals, width, random.nextLong());
        Matrix jacobian = services.estimateJacobian(coordinates, residuals, weights(sample.measurements()));
        return Orthonormal.after(measured, jacobian, arithmetic);
    }

    /** Weights samples by how near their measurements are to the mean, since others may have come by mistake. */
    private double[] weights(Matrix measurements) {
        int count = measurements.rows();
        double[] squares = new double[count];
        double total = 0;
        for (int k = 0; k < measurements.columns(); k++) {
            double mean = 0;
            for (int i = 0; i < count; i++) {
                mean += measurements.get(i, k) / (double) count;
            }
            for (int i = 0; i < count; i++) {
                double square = (measurements.get(i, k) - mean) * (measurements.get(i, k) - mean);
                squares[i] += square;
                total += square;
            }
        }
        double scale = total == 0 ? 0 : SHARPNESS * count / total;
        return Arrays.stream(squares)
                .map(square -> kernel.weight(scale * square))
                .toArray();
    }
}
