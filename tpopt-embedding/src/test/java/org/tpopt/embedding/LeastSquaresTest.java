package org.tpopt.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.testkit.JacobianEstimatorContract;
import org.tpopt.testkit.PlainCompute;

class LeastSquaresTest extends JacobianEstimatorContract {
    @Override
    protected JacobianEstimator provider() {
        return new LeastSquares();
    }

    @Test
    void weighsNeighboursThatDisagree() {
        Matrix offsets = Matrix.wrap(2, 1, new float[] {1, 2});
        Matrix differences = Matrix.wrap(2, 1, new float[] {1, 6});
        Matrix slope =
                provider().estimate(offsets, differences, new double[] {3, 1}, Options.none(), PlainCompute.serial());
        assertThat(slope.get(0, 0)).isCloseTo((3 * 1 + 2 * 6) / (3 * 1 + 2 * 2f), within(1e-6f));
    }
}
