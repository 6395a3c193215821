package org.tpopt.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tpopt.api.Embedding;
import org.tpopt.api.Matrix;

/** The tests that every {@link Embedding} passes. */
public abstract class EmbeddingContract extends ProviderContract<Embedding> {
    private static final int LENGTH = 40;

    protected EmbeddingContract() {
        super(Embedding.class);
    }

    /** The relative root-mean-square error allowed in the distances of a flat family; 0.1 unless overridden. */
    protected double distortion() {
        return 0.1;
    }

    @Test
    void keepsTheDistancesOfAFlatFamily() {
        for (int dimension = 1; dimension <= 3; dimension++) {
            Matrix signals = KnownMatrices.lift(KnownMatrices.uniform(300, dimension, dimension), LENGTH);
            assertKeepsDistances(signals, embed(signals, dimension));
        }
    }

    @Test
    void keepsTheUnitsOfSignalsAsSmallAsStrain() {
        Matrix signals = KnownMatrices.scaled(KnownMatrices.lift(KnownMatrices.uniform(200, 2, 4), LENGTH), 1e-21f);
        assertKeepsDistances(signals, embed(signals, 2));
    }

    @Test
    void leavesSpareCoordinatesZero() {
        Matrix signals = KnownMatrices.lift(KnownMatrices.uniform(200, 2, 5), LENGTH);
        Matrix coordinates = embed(signals, 4);
        assertKeepsDistances(signals, coordinates);
        for (int row = 0; row < signals.rows(); row++) {
            assertThat(coordinates.get(row, 2)).isCloseTo(0, within(1e-4f));
            assertThat(coordinates.get(row, 3)).isCloseTo(0, within(1e-4f));
        }
    }

    @Test
    void putsEqualSignalsAtTheOrigin() {
        for (Matrix signals : new Matrix[] {
            Matrix.zeros(30, LENGTH),
            KnownMatrices.uniform(1, LENGTH, 6).select(new int[30]),
            KnownMatrices.uniform(1, LENGTH, 7)
        }) {
            assertThat(KnownMatrices.values(embed(signals, 3)))
                    .containsExactly(new float[3 * signals.rows()], within(1e-6f));
        }
    }

    @Test
    void copesWithFewerSignalsOrSamplesThanCoordinates() {
        Matrix pair = KnownMatrices.uniform(2, LENGTH, 8);
        assertKeepsDistances(pair, embed(pair, 5));
        Matrix narrow = KnownMatrices.uniform(100, 1, 9);
        assertKeepsDistances(narrow, embed(narrow, 5));
    }

    @Test
    void repeatsItselfAtAnyThreadCountAndLeavesItsInputAlone() {
        Matrix signals = KnownMatrices.uniform(150, LENGTH, 10);
        float[] before = KnownMatrices.values(signals);
        Matrix parallel = provider().embed(signals, 3, 1, options(), PlainCompute.parallel());
        assertThat(KnownMatrices.values(parallel)).isEqualTo(KnownMatrices.values(embed(signals, 3)));
        assertThat(KnownMatrices.values(signals)).isEqualTo(before);
    }

    private Matrix embed(Matrix signals, int dimension) {
        Matrix coordinates = provider().embed(signals, dimension, 1, options(), PlainCompute.serial());
        assertThat(coordinates.rows()).isEqualTo(signals.rows());
        assertThat(coordinates.columns()).isEqualTo(dimension);
        return coordinates;
    }

    private void assertKeepsDistances(Matrix signals, Matrix coordinates) {
        double error = 0;
        double total = 0;
        for (int a = 0; a < signals.rows(); a++) {
            for (int b = 0; b < a; b++) {
                double distance = KnownMatrices.distance(signals, a, b);
                error += Math.pow(KnownMatrices.distance(coordinates, a, b) - distance, 2);
                total += distance * distance;
            }
        }
        assertThat(Math.sqrt(error / total)).as("the distortion of distances").isLessThan(distortion());
    }
}
