package org.tpopt.experiments.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ConfidenceIntervalTest {
    @Test
    void followsStudentsTable() {
        assertThat(ConfidenceInterval.of(1, 2, 3).text(3)).isEqualTo("2.000 ± 2.484");
        assertThat(ConfidenceInterval.of(5).text(1)).isEqualTo("5.0");
        // Seven values of variance 28/6, and t = 2.447 for six degrees of freedom.
        assertThat(ConfidenceInterval.of(1, 2, 3, 4, 5, 6, 7).halfWidth())
                .isCloseTo(2.447 * Math.sqrt(28.0 / 6 / 7), within(0.002));
    }
}
