package org.tpopt.scan.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Against a wave packet's formula, and against sorting. */
class WarpsTest {
    private static float[] packet(double middle, double width, double cycles, double phase) {
        float[] samples = new float[200];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) (Math.exp(-Math.pow((i - middle) / width, 2))
                    * Math.cos(2 * Math.PI * cycles * (i - middle) + phase));
        }
        return samples;
    }

    @Test
    void aPacketIsMovedStretchedAndTurnedAsItsFormulaSays() {
        float[] packet = packet(100, 15, 0.15, 0);

        assertThat(Warps.cut(packet, -7.3, 200)).containsExactly(packet(107.3, 15, 0.15, 0), within(0.005f));
        assertThat(Warps.stretched(packet, 1.25, 60)).containsExactly(packet(110, 18.75, 0.12, 0), within(0.005f));
        assertThat(Warps.turned(packet, 1, 0.03))
                .containsExactly(packet(100, 15, 0.18, 1 + 2 * Math.PI * 3), within(0.005f));
    }

    @Test
    void aSlidingQuantileIsThatOfItsWindow() {
        double[] values =
                new SplittableRandom(1).ints(300, 0, 40).asDoubleStream().toArray();
        SlidingQuantile window = new SlidingQuantile(21);
        for (int i = 0; i < values.length; i++) {
            window.add(values[i]);
            if (i >= 20) {
                window.remove(values[i - 20]);
            }
            double[] sorted =
                    Arrays.stream(values, Math.max(0, i - 19), i + 1).sorted().toArray();
            assertThat(window.at(0.35)).isEqualTo(sorted[(int) (0.35 * sorted.length)]);
        }
    }
}
