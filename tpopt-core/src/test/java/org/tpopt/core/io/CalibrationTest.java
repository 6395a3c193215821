package org.tpopt.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tpopt.api.InputException;

class CalibrationTest {
    /** Exact quantiles of an exponential score, which exceeds -log p with probability p. */
    private static Calibration exponential() {
        float[] scores = new float[100_000];
        for (int i = 0; i < scores.length; i++) {
            scores[i] = (float) -Math.log((i + 0.5) / scores.length);
        }
        return Calibration.of(scores);
    }

    @Test
    void thresholdsMatchTheClosedForm() {
        Calibration calibration = exponential();
        for (double p : new double[] {0.9, 0.3, 0.01, 1e-3, 2e-4}) {
            assertThat(calibration.threshold(p)).isCloseTo(-Math.log(p), within(0.03));
        }
    }

    @Test
    void probabilitiesBeyondTheCalibrationAreRefused() {
        Calibration calibration = exponential();
        assertThatThrownBy(() -> calibration.threshold(1e-4)).hasMessageContaining("`calibration 200000`");
        for (double p : new double[] {0, 1, -1, Double.NaN}) {
            assertThatThrownBy(() -> calibration.threshold(p)).isInstanceOf(InputException.class);
        }
    }
}
