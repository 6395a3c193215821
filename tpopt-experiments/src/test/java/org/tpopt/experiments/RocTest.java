package org.tpopt.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.InputException;

class RocTest {
    @ParameterizedTest
    @ValueSource(floats = {1, 1e-21f, 1e20f})
    void agreesWithCountingPairsAtAnyScaleAndWithTies(float scale) {
        SplittableRandom random = new SplittableRandom(1);
        float[] positives = new float[150];
        float[] negatives = new float[200];
        for (int i = 0; i < negatives.length; i++) {
            positives[i % positives.length] = scale * random.nextInt(-5, 25);
            negatives[i] = scale * random.nextInt(-15, 15);
        }
        double wins = 0;
        for (float positive : positives) {
            for (float negative : negatives) {
                wins += (1 + Math.signum(positive - negative)) / 2;
            }
        }
        Roc roc = Roc.of(positives, negatives);
        assertThat(roc.auc()).isCloseTo(wins / 150 / 200, within(1e-12));
        for (Roc.Point point : roc.points()) {
            assertThat(point.detection()).isCloseTo(share(positives, point.threshold()), within(1e-12));
            assertThat(point.falseAlarm()).isCloseTo(share(negatives, point.threshold()), within(1e-12));
        }
    }

    @Test
    void anOperatingPointNeverExceedsItsFalseAlarmProbability() {
        Roc roc = Roc.of(new float[] {2.5f, 3.5f, 5, 0}, new float[] {1, 2, 3, 4});
        assertThat(roc.at(0)).isEqualTo(new Roc.Point(5, 0, 0.25));
        assertThat(roc.at(0.49)).isEqualTo(new Roc.Point(3.5, 0.25, 0.5));
        assertThat(Roc.of(new float[] {0}, new float[] {1}).at(0.5).detection()).isZero();
    }

    @Test
    void refusesNaNAndASingleClass() {
        assertThatThrownBy(() -> Roc.of(new float[] {1, Float.NaN}, new float[] {0}))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Observation 1");
        assertThatThrownBy(() -> Roc.of(new float[] {1}, new float[0])).isInstanceOf(InputException.class);
    }

    private static double share(float[] scores, double threshold) {
        return IntStream.range(0, scores.length)
                        .filter(i -> scores[i] >= threshold)
                        .count()
                / (double) scores.length;
    }
}
