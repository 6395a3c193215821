package org.tpopt.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.testkit.JacobianEstimatorContract;
import org.tpopt.testkit.PlainCompute;

class HuberTest extends JacobianEstimatorContract {
    @Override
    protected JacobianEstimator provider() {
        return new Huber();
    }

    @Test
    void ignoresOutliersThatMisleadLeastSquares() {
        int count = 40;
        Matrix offsets = Matrix.zeros(count, 1);
        Matrix differences = Matrix.zeros(count, 1);
        for (int j = 0; j < count; j++) {
            offsets.set(j, 0, (j - 19.5f) / 20);
            differences.set(j, 0, (j % 8 == 3 ? -20 : 2) * offsets.get(j, 0));
        }
        double[] weights = new double[count];
        Arrays.fill(weights, 1);

        Matrix robust = provider().estimate(offsets, differences, weights, Options.none(), PlainCompute.serial());

        assertThat(robust.get(0, 0)).isCloseTo(2, within(0.01f));
        assertThat(LeastSquares.solve(offsets, differences, weights).get(0, 0)).isLessThan(0);
    }
}
