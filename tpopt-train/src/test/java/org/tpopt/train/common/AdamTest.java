package org.tpopt.train.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class AdamTest {
    @Test
    void twoStepsFollowTheFormula() {
        for (Adam adam : List.of(Adam.standard(1), Adam.withoutEpsilon(1))) {
            float[] parameter = {1};
            adam.begin(0.01)[0] += 2;
            adam.update(parameter, 0, 1);
            assertThat(parameter[0]).isCloseTo(0.99f, within(1e-6f));
            adam.begin(0.01)[0] += -1;
            adam.update(parameter, 0, 1);
            double mean = (0.9 * 0.1 * 2 - 0.1) / (1 - 0.9 * 0.9);
            double square = (0.999 * 0.001 * 4 + 0.001) / (1 - 0.999 * 0.999);
            assertThat((double) parameter[0]).isCloseTo(0.99 - 0.01 * mean / Math.sqrt(square), within(1e-6));
        }
    }

    /** The corrected moments are then g and g^2, so that each step is -rate g / (|g| + epsilon). */
    @Test
    void aConstantGradientMovesByTheSumOfTheRates() {
        assertThat(descend(Adam.standard(3), 3, -1e-8f, 0))
                .containsExactly(new float[] {-1.275f, 1.275f / 2, 0}, within(1e-4f));
        assertThat(descend(Adam.withoutEpsilon(3), 3, -1e-5f, 0))
                .containsExactly(new float[] {-1.275f, 1.275f, 0}, within(1e-4f));
    }

    /** Fifty steps from zero, at rates from 0.001 to 0.05, which sum to 1.275. */
    private static float[] descend(Adam adam, float... gradient) {
        float[] parameters = new float[gradient.length];
        for (int step = 1; step <= 50; step++) {
            System.arraycopy(gradient, 0, adam.begin(0.001 * step), 0, gradient.length);
            adam.update(parameters, 0, parameters.length);
        }
        return parameters;
    }
}
