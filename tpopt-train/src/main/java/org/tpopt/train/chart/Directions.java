package org.tpopt.train.chart;

import java.util.SplittableRandom;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.train.common.Services;

/**
 * Chooses a chart's directions. What is still unmeasured of the signals that arrive is embedded in d coordinates, and
 * the directions are the Jacobian of the signal in those coordinates.
 */
final class Directions {
    /** A sample at the root-mean-square distance from the chart's centre has the kernel's weight at this argument. */
    private static final double SHARPNESS = Plan.t("sharp", 0.25);
    /** A direction of which less than this share is new is rounding error. */
    private static final double DEGENERATE = 1e-3;

    private final Services services;
    private final Kernel.Profile kernel;
    private final Arithmetic arithmetic;
    private final Matrix signals;

    /** {@code signals} are the examples in the span. */
    Directions(Services services, Matrix signals) {
        this.services = services;
        this.kernel = services.profile();
        this.arithmetic = Arithmetic.of(services.compute());
        this.signals = signals;
    }

    /** Returns {@code width} directions that are orthonormal, also to the rows of {@code measured}. */
    Matrix choose(Arrivals sample, Matrix measured, int width, SplittableRandom random) {
        Matrix residuals = signals.select(sample.examples());
        int rank = signals.columns();
        if (measured.rows() > 0) {
            Matrix known = services.compute()
                    .multiply(services.compute().multiplyTransposed(residuals, measured), measured);
            arithmetic.addScaled(-1, known.data(), 0, residuals.data(), 0, residuals.rows() * rank);
        }
        float[] mean = new float[rank];
        for (int row = 0; row < residuals.rows(); row++) {
            arithmetic.addScaled(1f / residuals.rows(), residuals.data(), row * rank, mean, 0, rank);
        }
        float boost = (float) Plan.t("alpha", 1);
        for (int row = 0; row < residuals.rows(); row++) {
            arithmetic.addScaled(boost, mean, 0, residuals.data(), row * rank, rank);
        }
        // The mean signal is worth measuring too, but an embedding discards it. Negating every other signal turns the
        // mean into a direction of spread, and centres the chart on the origin.
        for (int row = 1; row < residuals.rows(); row += 2) {
            arithmetic.addScaled(-2, residuals.data(), row * rank, residuals.data(), row * rank, rank);
        }
        Matrix coordinates = services.embed(residuals, width, random.nextLong());
        Matrix jacobian = services.estimateJacobian(coordinates, residuals, weights(sample.measurements()));
        return orthonormalise(jacobian, measured);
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
        double scale = total == 0 ? 0 : Plan.t("sharp", 0.25) * count / total;
        return java.util.Arrays.stream(squares)
                .map(square -> kernel.weight(scale * square))
                .toArray();
    }

    /** Gram-Schmidt. A row that adds nothing new gives way to the strongest direction of the span that does. */
    private Matrix orthonormalise(Matrix rows, Matrix measured) {
        int rank = rows.columns();
        Matrix all = stack(measured, rows);
        int fallback = 0;
        for (int row = measured.rows(); row < all.rows(); row++) {
            while (!orthonormalise(all, row)) {
                java.util.Arrays.fill(all.data(), row * rank, (row + 1) * rank, 0);
                all.set(row, fallback++, 1);
            }
        }
        return all.slice(measured.rows(), all.rows());
    }

    private boolean orthonormalise(Matrix all, int row) {
        int rank = all.columns();
        float[] data = all.data();
        int at = row * rank;
        double before = Math.sqrt(arithmetic.dot(data, at, data, at, rank));
        // One pass leaves rounding error along the earlier rows, which a second removes.
        for (int pass = 0; pass < 2; pass++) {
            for (int earlier = 0; earlier < row; earlier++) {
                float overlap = arithmetic.dot(data, at, data, earlier * rank, rank);
                arithmetic.addScaled(-overlap, data, earlier * rank, data, at, rank);
            }
        }
        double norm = Math.sqrt(arithmetic.dot(data, at, data, at, rank));
        if (!(norm > DEGENERATE * before)) {
            return false;
        }
        for (int i = at; i < at + rank; i++) {
            data[i] = (float) (data[i] / norm);
        }
        return true;
    }

    /** The rows of {@code top}, then those of {@code bottom}. */
    static Matrix stack(Matrix top, Matrix bottom) {
        int columns = top.columns();
        Matrix both = Matrix.zeros(top.rows() + bottom.rows(), columns);
        System.arraycopy(top.data(), 0, both.data(), 0, top.rows() * columns);
        System.arraycopy(bottom.data(), 0, both.data(), top.rows() * columns, bottom.rows() * columns);
        return both;
    }
}
