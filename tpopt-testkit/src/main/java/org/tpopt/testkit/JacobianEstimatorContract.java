package org.tpopt.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Matrix;

/** The tests that every {@link JacobianEstimator} passes. */
public abstract class JacobianEstimatorContract extends ProviderContract<JacobianEstimator> {
    private static final int LENGTH = 21;
    private static final int NEIGHBOURS = 40;

    protected JacobianEstimatorContract() {
        super(JacobianEstimator.class);
    }

    @Test
    void recoversALinearMap() {
        for (int dimension = 1; dimension <= 5; dimension++) {
            Matrix offsets = KnownMatrices.uniform(NEIGHBOURS, dimension, 1);
            Matrix truth = KnownMatrices.uniform(dimension, LENGTH, 2);
            assertClose(estimate(offsets, PlainCompute.serial().multiply(offsets, truth), weights()), truth);
        }
    }

    /** With a right Jacobian the error of a step is quadratic in its size; with a wrong one it is linear. */
    @Test
    void passesATaylorCheckOnACurvedFamily() {
        Matrix offsets = KnownMatrices.scaled(KnownMatrices.uniform(NEIGHBOURS, 2, 3), 1e-4f);
        Matrix jacobian = estimate(offsets, curved(offsets), weights());
        double slope = Math.log10(taylorError(jacobian, 0.1f) / taylorError(jacobian, 0.01f));
        assertThat(slope).isCloseTo(2, within(0.1));
    }

    @Test
    void ignoresNeighboursOfNoWeightAndTheScaleOfTheWeights() {
        Matrix offsets = KnownMatrices.uniform(NEIGHBOURS, 2, 4);
        Matrix differences = curved(offsets);
        double[] weights = weights();
        Matrix expected = estimate(offsets.slice(0, 25), differences.slice(0, 25), Arrays.copyOf(weights, 25));
        Arrays.setAll(weights, i -> i < 25 ? 1e-9 * weights[i] : 0);
        assertClose(estimate(offsets, differences, weights), expected);
    }

    @Test
    void givesZeroAlongDirectionsThatTheNeighboursMiss() {
        Matrix along = Matrix.wrap(1, 2, new float[] {0.6f, 0.8f});
        Matrix steps = KnownMatrices.uniform(NEIGHBOURS, 1, 5);
        Matrix derivative = KnownMatrices.uniform(1, LENGTH, 6);
        var compute = PlainCompute.serial();
        Matrix offsets = compute.multiply(steps, along);
        Matrix differences = compute.multiply(steps, derivative);
        Matrix expected = compute.multiply(along.transpose(), derivative);
        assertClose(estimate(offsets, differences, weights()), expected);
        assertClose(estimate(offsets.slice(0, 1), differences.slice(0, 1), new double[] {1}), expected);
    }

    @Test
    void givesZeroWithoutUsefulNeighbours() {
        Matrix zero = Matrix.zeros(3, LENGTH);
        Matrix differences = KnownMatrices.uniform(NEIGHBOURS, LENGTH, 7);
        assertClose(estimate(Matrix.zeros(0, 3), Matrix.zeros(0, LENGTH), new double[0]), zero);
        assertClose(estimate(Matrix.zeros(NEIGHBOURS, 3), differences, weights()), zero);
        assertClose(estimate(KnownMatrices.uniform(NEIGHBOURS, 3, 8), differences, new double[NEIGHBOURS]), zero);
        assertClose(
                estimate(KnownMatrices.uniform(NEIGHBOURS, 3, 8), Matrix.zeros(NEIGHBOURS, LENGTH), weights()), zero);
    }

    @Test
    void repeatsItselfAtAnyThreadCountAndLeavesItsInputAlone() {
        Matrix offsets = KnownMatrices.uniform(NEIGHBOURS, 2, 9);
        Matrix differences = curved(offsets);
        double[] weights = weights();
        Matrix parallel = provider().estimate(offsets, differences, weights, options(), PlainCompute.parallel());
        assertThat(weights).isEqualTo(weights());
        assertThat(offsets.data())
                .isEqualTo(KnownMatrices.uniform(NEIGHBOURS, 2, 9).data());
        assertThat(differences.data()).isEqualTo(curved(offsets).data());
        assertThat(KnownMatrices.values(parallel))
                .isEqualTo(KnownMatrices.values(estimate(offsets, differences, weights)));
    }

    private Matrix estimate(Matrix offsets, Matrix differences, double[] weights) {
        Matrix jacobian = provider().estimate(offsets, differences, weights, options(), PlainCompute.serial());
        assertThat(jacobian.rows()).isEqualTo(offsets.columns());
        assertThat(jacobian.columns()).isEqualTo(differences.columns());
        return jacobian;
    }

    private static double taylorError(Matrix jacobian, float size) {
        Matrix step = Matrix.wrap(1, 2, new float[] {0.6f * size, -0.8f * size});
        float[] truth = curved(step).data();
        float[] predicted = PlainCompute.serial().multiply(step, jacobian).data();
        double sum = 0;
        for (int i = 0; i < LENGTH; i++) {
            sum += Math.pow(truth[i] - predicted[i], 2);
        }
        return Math.sqrt(sum);
    }

    /** s(offset) - s(0), for a chirp whose two coordinates are its frequency and its sweep. */
    private static Matrix curved(Matrix offsets) {
        Matrix differences = Matrix.zeros(offsets.rows(), LENGTH);
        for (int j = 0; j < offsets.rows(); j++) {
            for (int i = 0; i < LENGTH; i++) {
                double time = 2.0 * i / LENGTH - 1;
                double shift = offsets.get(j, 0) * time + offsets.get(j, 1) * time * time;
                differences.set(j, i, (float) (Math.sin(5 * time + shift) - Math.sin(5 * time)));
            }
        }
        return differences;
    }

    private static double[] weights() {
        return new SplittableRandom(1).doubles(NEIGHBOURS, 0.1, 1).toArray();
    }

    private static void assertClose(Matrix actual, Matrix expected) {
        assertThat(KnownMatrices.values(actual)).containsExactly(KnownMatrices.values(expected), within(1e-3f));
    }
}
