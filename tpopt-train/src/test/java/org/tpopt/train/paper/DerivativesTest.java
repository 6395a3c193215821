package org.tpopt.train.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Providers;
import org.tpopt.core.Engine;
import org.tpopt.core.math.Seeds;
import org.tpopt.core.unrolled.KdTree;
import org.tpopt.core.unrolled.Layer;
import org.tpopt.train.common.Services;

/** With a right derivative, the error of the linear prediction falls as the square of the step; else as the step. */
class DerivativesTest {
    private static final int ANCHORS = 12;
    private static final int LAYERS = 3;
    private static final int WIDTH = 19;
    private static final int BATCH = 60;

    private final Engine engine = Engine.create(1, Engine.Mode.AUTO);
    private final SplittableRandom random = new SplittableRandom(5);

    @AfterEach
    void close() {
        engine.close();
    }

    /** Every anchor is a neighbour and within the support, since the loss jumps where the neighbours change. */
    @ParameterizedTest
    @CsvSource({"rbf,0", "rbf,1", "rbf,2", "wendland,0", "wendland,1"})
    void backPropagationPassesATaylorCheck(String kernelName, int layer) {
        Kernel.Profile kernel = Providers.load()
                .get(Kernel.class, kernelName)
                .profile(Options.none().with("cutoff", 700));
        Matrix anchors = noise(ANCHORS, 3, 0.5);
        Matrix signals = noise(ANCHORS, WIDTH, 0.25);
        TrainingSet samples = TrainingSet.draw(signals, signals, anchors, noise(2, 3, 0.3), BATCH, 0.1, 1, engine);
        List<Layer> layers = IntStream.range(0, LAYERS)
                .mapToObj(k -> new Layer(noise(3 * ANCHORS, WIDTH, 0.2), 2, 1, 0))
                .toList();
        BatchGradient gradient =
                new BatchGradient(samples, new KdTree(anchors), kernel, LAYERS, ANCHORS, BATCH, engine);
        int[] batch = Seeds.sample(random, BATCH, BATCH);
        gradient.evaluate(layers, batch);
        Layer base = layers.get(layer);
        float[] bySteps = new float[base.steps().data().length];
        gradient.addByStep(layer, bySteps, new boolean[ANCHORS]);
        double byLogSharpness = gradient.byLogSharpness(layer);
        double squaredNorm = IntStream.range(0, bySteps.length)
                .mapToDouble(i -> bySteps[i] * bySteps[i])
                .sum();
        List<Layer> changed = new ArrayList<>(layers);

        assertSecondOrder(Math.sqrt(squaredNorm), size -> {
            Matrix steps = base.steps().slice(0, 3 * ANCHORS);
            for (int i = 0; i < bySteps.length; i++) {
                steps.data()[i] += (float) (size * bySteps[i] / Math.sqrt(squaredNorm));
            }
            changed.set(layer, base.withSteps(steps));
            return gradient.evaluate(changed, batch);
        });
        assertSecondOrder(byLogSharpness, size -> {
            changed.set(layer, base.withSharpness(base.sharpness() * Math.exp(size)));
            return gradient.evaluate(changed, batch);
        });
    }

    @Test
    void theJacobianAtAnAnchorPassesATaylorCheck() {
        Matrix embedded = noise(200, 2, 1e-3);
        embedded.set(0, 0, 0);
        embedded.set(0, 1, 0);
        Matrix signals = Matrix.zeros(200, Patch.LENGTH);
        for (int row = 0; row < 200; row++) {
            float[] signal = Patch.signal(embedded.get(row, 0), embedded.get(row, 1));
            System.arraycopy(signal, 0, signals.data(), row * Patch.LENGTH, Patch.LENGTH);
        }
        // A width with no neighbour inside it makes the kernel widen.
        EmbeddedAnchors anchors = new EmbeddedAnchors(new KdTree(embedded.slice(0, 1)), new int[] {0}, 1);

        Matrix jacobian = Jacobians.estimate(
                anchors, embedded, signals, 1e-9, Services.choose(Providers.load(), Options.none(), engine));

        for (int sample : new int[] {1, 15, 22}) {
            assertSecondOrder(
                    0.6 * jacobian.get(0, sample) + 0.8 * jacobian.get(1, sample),
                    size -> Patch.signal(0.6 * size, 0.8 * size)[sample]);
        }
    }

    private static void assertSecondOrder(double derivative, DoubleUnaryOperator function) {
        DoubleUnaryOperator error =
                size -> Math.abs(function.applyAsDouble(size) - function.applyAsDouble(0) - size * derivative);
        assertThat(Math.log10(error.applyAsDouble(0.1) / error.applyAsDouble(0.01)))
                .isCloseTo(2, within(0.2));
    }

    private Matrix noise(int rows, int columns, double sigma) {
        Matrix matrix = Matrix.zeros(rows, columns);
        Seeds.addNoise(random, sigma, matrix.data(), 0, rows * columns);
        return matrix;
    }
}
