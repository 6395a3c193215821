package org.tpopt.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Embedding;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.testkit.EmbeddingContract;
import org.tpopt.testkit.PlainCompute;

class PcaTest extends EmbeddingContract {
    @Override
    protected Embedding provider() {
        return new Pca();
    }

    @Override
    protected double distortion() {
        return 1e-4;
    }

    /** The lengths lie on either side of the choice between forming the scatter matrix and passing over the signals. */
    @ParameterizedTest
    @ValueSource(ints = {30, 250})
    void componentsHaveTheSingularValuesOfTheCentredSignals(int length) {
        int count = 120;
        SplittableRandom random = new SplittableRandom(length);
        Matrix signals = Matrix.zeros(count, length);
        DMatrixRMaj centred = new DMatrixRMaj(count, length);
        for (int j = 0; j < length; j++) {
            double scale = 1.0 / (1 + j);
            double[] column = random.doubles(count, -scale, scale).toArray();
            double mean = Arrays.stream(column).sum() / count;
            for (int i = 0; i < count; i++) {
                signals.set(i, j, (float) (3 + column[i]));
                centred.set(i, j, column[i] - mean);
            }
        }
        double[] expected = SingularOps_DDRM.singularValues(centred);

        Matrix coordinates = new Pca().embed(signals, 4, 1, Options.none(), PlainCompute.serial());

        for (int k = 0; k < 4; k++) {
            double energy = 0;
            for (int i = 0; i < count; i++) {
                energy += Math.pow(coordinates.get(i, k), 2);
            }
            assertThat(Math.sqrt(energy)).isCloseTo(expected[k], withinPercentage(0.1));
        }
    }
}
