package org.tpopt.train.chart;

import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;

/**
 * Trains all the layers' directions together on the final objective, the AUC, by stochastic gradient ascent that keeps
 * each path orthonormal. Growth chose each direction without knowing what would follow it.
 */
final class DirectionTraining {
    /** The steps that share an epoch's samples. More go further, each on a noisier gradient. */
    private static final int STEPS = 5;
    /** In radians, for one step. Larger learns sooner, but leaves behind the fixed points. */
    private static final double MAX_ROTATION = 0.1;

    private final AucGradient objective;
    private final Arithmetic arithmetic;
    private final Matrix directions;
    private final int rank;

    private DirectionTraining(AucGradient objective, Compute compute) {
        this.objective = objective;
        arithmetic = Arithmetic.of(compute);
        directions = objective.directions();
        rank = directions.columns();
    }

    /** The same tree with better directions. Its read-outs are still those of the old ones. */
    static Chart train(Chart tree, Matrix signals, double sigma, int samples, long seed, Compute compute) {
        int batch = samples / STEPS;
        DirectionTraining training =
                new DirectionTraining(new AucGradient(tree, signals, sigma, seed, compute), compute);
        double auc = training.objective
                .estimate(training.directions, batch / 8, 0, seed)
                .auc();
        Matrix none = Matrix.zeros(0, training.rank);
        for (int step = 0; step < STEPS; step++) {
            AucGradient.GradientEstimate estimate =
                    training.objective.estimate(training.directions, batch, auc, Seeds.derive(seed, "step", step));
            auc = estimate.auc();
            training.couple(tree, new int[0], estimate.gradient());
            training.step(tree, none, estimate);
        }
        return training.rebuild(tree);
    }

    /**
     * Turning an earlier direction u toward a later one v turns v away from u, since the path stays orthonormal. This
     * charges v's gain or loss from that to u's gradient.
     */
    private void couple(Chart chart, int[] earlierRows, Matrix gradient) {
        int first = objective.firstRow(chart);
        int width = chart.directions().rows();
        int[] rows = Arrays.copyOf(earlierRows, earlierRows.length + width);
        for (int i = 0; i < width; i++) {
            rows[earlierRows.length + i] = first + i;
            for (int earlier : earlierRows) {
                float gain =
                        arithmetic.dot(gradient.data(), (first + i) * rank, directions.data(), earlier * rank, rank);
                arithmetic.addScaled(
                        -gain, directions.data(), (first + i) * rank, gradient.data(), earlier * rank, rank);
            }
        }
        chart.next().forEach(onward -> couple(onward, rows, gradient));
    }

    /**
     * A Newton step for each direction, u += (1 - noise / |g|^2) g / curvature, where g is its gradient at right angles
     * to the path. The first factor shrinks it by the share of g that is sampling noise.
     */
    private void step(Chart chart, Matrix earlier, AucGradient.GradientEstimate estimate) {
        int first = objective.firstRow(chart);
        Matrix own = own(chart);
        Matrix path = Orthonormal.stack(earlier, own);
        for (int i = 0; i < own.rows(); i++) {
            float[] gradient = estimate.gradient().row(first + i);
            Orthonormal.remove(path, path.rows(), gradient, 0, arithmetic);
            double square = arithmetic.dot(gradient, 0, gradient, 0, rank);
            double shrinkage = 1 - estimate.noise()[first + i] / square;
            double curvature = estimate.curvature()[first + i];
            if (shrinkage > 0 && curvature > 0 && square > 0) {
                double size = Math.min(shrinkage / curvature, MAX_ROTATION / Math.sqrt(square));
                arithmetic.addScaled((float) size, gradient, 0, own.data(), i * rank, rank);
            }
        }
        Matrix turned = Orthonormal.after(earlier, own, arithmetic);
        System.arraycopy(turned.data(), 0, directions.data(), first * rank, turned.rows() * rank);
        Matrix onward = Orthonormal.stack(earlier, turned);
        chart.next().forEach(next -> step(next, onward, estimate));
    }

    private Matrix own(Chart chart) {
        int first = objective.firstRow(chart);
        return directions.slice(first, first + chart.directions().rows());
    }

    private Chart rebuild(Chart chart) {
        List<Chart> next = chart.next().stream().map(this::rebuild).toList();
        return new Chart(own(chart), chart.points(), chart.offsets(), next, chart.anchors());
    }
}
