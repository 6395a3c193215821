package org.tpopt.embedding;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Options;

/**
 * Least squares, reweighted by min(1, c / residual), where c is a multiple of the weighted median residual, so that a
 * neighbour with a large residual pulls no harder than one with a typical residual. It suits an embedding that folds,
 * where some neighbours in the coordinates are far away as signals.
 */
public final class Huber implements JacobianEstimator {
    private static final Option<Double> THRESHOLD = Option.real(
                    "outlier-threshold",
                    "the residual, in weighted medians, beyond which a neighbour loses weight",
                    0.1,
                    100)
            .withDefault(1.5);
    /** Each pass costs one least-squares fit, and discounts outliers further. */
    private static final int PASSES = 8;

    @Override
    public String name() {
        return "huber";
    }

    @Override
    public String description() {
        return "Robust least squares, which discounts neighbours that do not fit";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(THRESHOLD);
    }

    @Override
    public Matrix estimate(Matrix offsets, Matrix differences, double[] weights, Options options, Compute compute) {
        double threshold = options.get(THRESHOLD);
        Matrix jacobian = LeastSquares.solve(offsets, differences, weights);
        double[] reweighted = new double[weights.length];
        for (int pass = 0; pass < PASSES; pass++) {
            double[] residuals = residuals(compute.multiply(offsets, jacobian), differences);
            double limit = threshold * weightedMedian(residuals, weights);
            if (limit == 0) {
                break;
            }
            Arrays.setAll(reweighted, j -> residuals[j] > limit ? weights[j] * limit / residuals[j] : weights[j]);
            jacobian = LeastSquares.solve(offsets, differences, reweighted);
        }
        return jacobian;
    }

    private static double[] residuals(Matrix predicted, Matrix differences) {
        double[] residuals = new double[differences.rows()];
        for (int j = 0; j < residuals.length; j++) {
            double sum = 0;
            for (int i = 0; i < differences.columns(); i++) {
                double error = differences.get(j, i) - predicted.get(j, i);
                sum += error * error;
            }
            residuals[j] = Math.sqrt(sum);
        }
        return residuals;
    }

    private static double weightedMedian(double[] values, double[] weights) {
        double remaining = Arrays.stream(weights).sum() / 2;
        List<Integer> order = IntStream.range(0, values.length)
                .filter(j -> weights[j] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> values[j]))
                .toList();
        for (int j : order) {
            remaining -= weights[j];
            if (remaining <= 0) {
                return values[j];
            }
        }
        return 0;
    }
}
