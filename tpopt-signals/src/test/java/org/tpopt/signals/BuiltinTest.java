package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;

class BuiltinTest {
    static final Examples FAMILY = Samples.SOURCES.read(Input.of("builtin:bbh"));

    @Test
    void followsThePapersRecipe() {
        assertThat(FAMILY.signals().rows()).isEqualTo(6000);
        assertThat(FAMILY.sampleRate()).hasValue(2048);
        assertThat(FAMILY.parameters().names())
                .containsExactly("mass1", "mass2", "spin1x", "spin1y", "spin1z", "spin2x", "spin2y", "spin2z");
        for (int row = 0; row < 6000; row += 59) {
            float[] signal = FAMILY.signals().row(row);
            double energy = 0;
            float largest = 0;
            for (float sample : signal) {
                energy += sample * sample;
                largest = Math.max(largest, sample);
            }
            assertThat(energy).isCloseTo(1, within(2e-3));
            assertThat(signal[1843]).isCloseTo(largest, within(1e-3f));
            assertThat(FAMILY.parameters().get(row, 1))
                    .isBetween(20.0, FAMILY.parameters().get(row, 0));
        }
    }

    @Test
    void takesUnderFiveMegabytes() throws IOException {
        assertThat(Samples.resource("numpy/bbh.npz").length).isLessThan(5_000_000);
    }
}
