package org.tpopt.train.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Matrix;
import org.tpopt.core.Engine;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.math.Arithmetic;

/** A tree of two layers in three dimensions, whose directions are turned away from the signals on purpose. */
class AucGradientTest {
    private static final double SPREAD = 0.5;
    private static final int SAMPLES = 400_000;
    private static final Matrix SIGNALS = Matrix.wrap(2, 3, new float[] {0.6f, 0.48f, 0.64f, -0.28f, 0.576f, 0.768f});

    private final Engine engine = Engine.create(2, Engine.Mode.AUTO);
    private final Arithmetic arithmetic = Arithmetic.of(engine);

    @AfterEach
    void close() {
        engine.close();
    }

    @Test
    void aLastChartsGradientPassesATaylorCheck() {
        AucGradient objective = new AucGradient(tree(), SIGNALS, SPREAD, 1, engine);
        AucGradient.GradientEstimate here = objective.estimate(objective.directions(), SAMPLES, 0.7, 2);
        double slope = here.gradient().get(1, 2) / SAMPLES;
        double far = Math.abs(aucAfter(objective, 1, 0.4) - here.auc() - 0.4 * slope);
        double near = Math.abs(aucAfter(objective, 1, 0.1) - here.auc() - 0.1 * slope);
        assertThat(Math.log(far / near) / Math.log(4)).isBetween(1.8, 2.2);
    }

    @Test
    void anEarlierChartsGradientCountsTheChangeOfPath() {
        AucGradient objective = new AucGradient(tree(), SIGNALS, SPREAD, 1, engine);
        double slope = objective
                        .estimate(objective.directions(), SAMPLES, 0.7, 2)
                        .gradient()
                        .get(0, 0)
                / SAMPLES;
        Matrix ahead = objective.directions();
        Matrix behind = objective.directions();
        ahead.set(0, 0, 1.1f);
        behind.set(0, 0, 0.9f);
        double difference = objective.estimate(ahead, SAMPLES, 0.7, 2).auc()
                - objective.estimate(behind, SAMPLES, 0.7, 2).auc();
        assertThat(slope).isCloseTo(difference / 0.2, withinPercentage(10));
    }

    @Test
    void trainingRaisesTheAucAndKeepsPathsOrthonormal() {
        Chart trained = DirectionTraining.train(tree(), SIGNALS, SPREAD, SAMPLES, 1, engine);
        assertThat(auc(trained)).isGreaterThan(auc(tree()) + 0.03);
        for (Chart last : trained.next()) {
            Matrix path = Orthonormal.stack(trained.directions(), last.directions());
            assertThat(engine.multiplyTransposed(path, path).data())
                    .containsExactly(new float[] {1, 0, 0, 1}, within(1e-5f));
        }
    }

    private double auc(Chart tree) {
        AucGradient objective = new AucGradient(tree, SIGNALS, SPREAD, 1, engine);
        return objective.estimate(objective.directions(), SAMPLES, 0.7, 7).auc();
    }

    private static double aucAfter(AucGradient objective, int row, double step) {
        Matrix directions = objective.directions();
        directions.set(row, 2, (float) step);
        return objective.estimate(directions, SAMPLES, 0.7, 2).auc();
    }

    private Chart tree() {
        Matrix points = Matrix.wrap(2, 1, new float[] {0.6f, -0.28f});
        return new Chart(
                Matrix.wrap(1, 3, new float[] {1, 0, 0}),
                points,
                MixtureFit.nearnessOffsets(points, arithmetic),
                List.of(last(0.6f, 0.48f), last(-0.28f, 0.576f)),
                new int[0]);
    }

    private Chart last(float first, float second) {
        Matrix points = Matrix.wrap(1, 2, new float[] {first, second});
        Matrix direction = Matrix.wrap(1, 3, new float[] {0, 1, 0});
        return new Chart(direction, points, MixtureFit.nearnessOffsets(points, arithmetic), List.of(), new int[1]);
    }
}
