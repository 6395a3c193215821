package org.tpopt.experiments.rivals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Examples;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.core.Engine;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;
import org.tpopt.experiments.Evaluation;
import org.tpopt.experiments.Families;
import org.tpopt.experiments.Roc;
import org.tpopt.experiments.Trials;

class RivalsTest {
    private static final double NOISE = 0.25;

    @AutoClose
    private final Engine engine = Engine.create(1, Engine.Mode.AUTO);

    private final Examples family = Families.pulses(300, 1).normalised();
    private final Rivals rivals = Rivals.of(family, engine);

    @Test
    void denseCompressedAndOptimumAgreeWithBruteForce() {
        Matrix observations = family.signals().slice(0, 53);
        Seeds.addNoise(new SplittableRandom(2), NOISE, observations.data(), 0, 53 * 64);
        Detections dense = detect(rivals.dense(), observations);
        Detections compressed = detect(rivals.dense().compressed(40, engine), observations);
        Detections optimum = detect(rivals.optimum(NOISE), observations);
        for (int i = 0; i < 53; i++) {
            double largest = Double.NEGATIVE_INFINITY;
            double likelihood = 0;
            for (int j = 0; j < 300; j++) {
                double correlation = dot(observations.row(i), family.signals().row(j));
                largest = Math.max(largest, correlation);
                likelihood += Math.exp((correlation - 0.5) / NOISE / NOISE) / 300;
            }
            assertThat((double) dense.scores()[i]).isCloseTo(largest, within(1e-5));
            assertThat((double) compressed.scores()[i]).isCloseTo(largest, within(3e-3));
            assertThat((double) optimum.scores()[i]).isCloseTo(Math.log(likelihood), within(0.1));
            assertThat(dot(compressed.recovered().orElseThrow().row(i), observations.row(i)))
                    .isCloseTo(compressed.correlations()[i], within(1e-4));
        }
    }

    @Test
    void eachStrongerRivalScoresHigher() {
        double single = auc(rivals.random(4, 1, NOISE));
        double best = auc(rivals.random(4, 100, NOISE));
        double placed = auc(rivals.placed(4, 10, NOISE));
        assertThat(best).isGreaterThan(single);
        assertThat(placed).isGreaterThan(best);
        assertThat(auc(rivals.perceptron(4, NOISE, 1))).isGreaterThan(placed - 0.003);
        assertThat(auc(rivals.optimum(NOISE)))
                .isGreaterThan(auc(rivals.dense()))
                .isGreaterThan(placed);
    }

    @Test
    void aBankOfEveryExampleWithSummedLikelihoodsIsTheOptimum() {
        Matrix observations = family.signals().slice(0, 20);
        Seeds.addNoise(new SplittableRandom(2), NOISE, observations.data(), 0, 20 * 64);
        assertThat(detect(rivals.summed(rivals.dense(), NOISE), observations).scores())
                .containsExactly(detect(rivals.optimum(NOISE), observations).scores(), within(0.1f));
        Bank placed = rivals.placed(12, 1, NOISE);
        assertThat(auc(rivals.stronger(placed, NOISE)))
                .isEqualTo(auc(rivals.summed(placed, NOISE)))
                .isGreaterThan(auc(placed));
    }

    @Test
    void costsAreCounted() {
        assertThat(rivals.summed(rivals.placed(7, 1, NOISE), NOISE).cost()).isEqualTo(new Cost(7, 7 * (64 + 11)));
        assertThat(rivals.placed(7, 1, NOISE).cost().innerProducts()).isEqualTo(7);
        assertThat(rivals.dense().compressed(10, engine).cost().multiplications())
                .isEqualTo(10 * 64 + 300 * 10);
    }

    @Test
    void theBinnedAucIsTribuos() {
        SplittableRandom random = new SplittableRandom(3);
        float[][] classes = new float[2][1000];
        float[] interleaved = new float[2000];
        for (int i = 0; i < 2000; i++) {
            interleaved[i] = (float) (random.nextGaussian() - i % 2);
            classes[i % 2][i / 2] = interleaved[i];
        }
        assertThat(Validation.auc(interleaved))
                .isCloseTo(Roc.of(classes[0], classes[1]).auc(), within(1e-4));
    }

    @Test
    void thePerceptronsGradientMatchesFiniteDifferences() {
        Arithmetic arithmetic = Arithmetic.of(engine);
        SplittableRandom random = new SplittableRandom(4);
        Matrix observations = Matrix.zeros(6, 5);
        Seeds.addNoise(random, 1, observations.data(), 0, 30);
        float[] values = new float[3 * 5 + 7];
        Seeds.addNoise(random, 0.5, values, 0, values.length);
        float[] gradient = new float[values.length];
        float[] unused = new float[values.length];
        double loss = PerceptronTrainer.loss(values, 3, observations, 0, 6, gradient, arithmetic);
        for (int i = 0; i < values.length; i++) {
            float[] moved = values.clone();
            moved[i] += 1e-3f;
            double change = PerceptronTrainer.loss(moved, 3, observations, 0, 6, unused, arithmetic) - loss;
            assertThat((double) gradient[i]).isCloseTo(change / 1e-3, within(0.01));
        }
    }

    private double auc(Detector detector) {
        return Evaluation.of(detector, Trials.of(Families.pulses(500, 9), NOISE), engine, Progress.silent())
                .roc()
                .auc();
    }

    private static Detections detect(Detector detector, Matrix observations) {
        Detections out = Detections.withRecovered(observations.rows(), observations.columns());
        detector.detect(observations, out);
        return out;
    }

    private static double dot(float[] a, float[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (double) a[i] * b[i];
        }
        return sum;
    }
}
