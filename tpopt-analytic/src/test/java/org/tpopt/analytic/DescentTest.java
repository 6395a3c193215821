package org.tpopt.analytic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class DescentTest {
    private final FlatTorus torus = new FlatTorus(3, 16);
    private final double[] truth = {1, 2, 6.2};
    private final double[] start = {1.5, 1.6, 0.3};

    @Test
    void aStepOnTheTorusMovesEachPhaseByTheSineOfItsError() {
        double[] observation = torus.signal(truth);
        Descent.Result riemannian = Descent.riemannian(0.25, 1).from(torus, observation, start);
        // The metric is the identity over d, so that a step on the parameters must be d times as long.
        Descent.Result euclidean = Descent.onParameters(0.75, 1).from(torus, observation, start);
        for (int k = 0; k < 3; k++) {
            double expected = start[k] + 0.25 * Math.sin(truth[k] - start[k]);
            assertThat(riemannian.point()[k]).isCloseTo(expected, within(1e-12));
            assertThat(euclidean.point()[k]).isCloseTo(expected, within(1e-12));
        }
        assertThat(riemannian.innerProducts()).isEqualTo(4);
        assertThat(riemannian.stop()).isEqualTo(Descent.Stop.STEP_LIMIT);
    }

    @Test
    void stopsWhenConvergedAndCrossesTheSeam() {
        Descent.Result result = Descent.riemannian(1, 100).withTolerance(1e-9).from(torus, torus.signal(truth), start);
        assertThat(result.stop()).isEqualTo(Descent.Stop.CONVERGED);
        assertThat(result.path()).hasSizeLessThan(7);
        assertThat(result.point()).containsExactly(truth, within(1e-8));
    }

    @Test
    void oneFarStartMissesAChirpThatACoveringFinds() {
        Chirp chirp = new Chirp(64);
        double[] observation = chirp.signal(new double[] {14.5, 5});
        Descent descent = Descent.riemannian(1, 8);
        List<double[]> starts = Starts.covering(chirp, 1 / Curvature.estimate(chirp, 5, 1), 2000, 1);
        assertThat(descent.from(chirp, observation, new double[] {8.5, 1}).correlation())
                .isLessThan(0.5);
        Descent.Result best = descent.fromEach(chirp, observation, starts);
        assertThat(best.point()).containsExactly(new double[] {14.5, 5}, within(1e-6));
        assertThat(best.innerProducts()).isEqualTo(17L * starts.size());
    }

    @Test
    void refusesAnObservationOfAnotherLength() {
        assertThatThrownBy(() -> Descent.riemannian(1, 1).from(torus, new double[5], start))
                .hasMessage("Expected 16 values, not 5");
    }
}
