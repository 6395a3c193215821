package org.tpopt.core.unrolled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Detections;
import org.tpopt.api.InputException;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Providers;
import org.tpopt.api.Table;
import org.tpopt.core.Engine;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Seeds;

/** Three anchors on a line, at 0, 1 and 2, whose searches can be followed on paper. */
class UnrolledDetectorTest {
    private static final Kernel CAUCHY = new Cauchy();
    private static final Providers PROVIDERS = Providers.of(List.of(CAUCHY));
    private static final float[] OBSERVATION = {0.1f, 0.6f, 0.9f};

    private final Engine engine = Engine.create(1, Engine.Mode.AUTO);

    @AfterEach
    void close() {
        engine.close();
    }

    @Test
    void stepsFromTheNearestAnchorAndReadsOutTheLastOne() {
        UnrolledDetector detector = detector(1, 0.25f);
        Detections out = Detections.withRecovered(1, 3);

        detector.detect(Matrix.wrap(1, 3, OBSERVATION), out);

        assertThat(detector.path(OBSERVATION).data()).containsExactly(new float[] {0.25f, 0.6f, 1.9f}, within(1e-6f));
        assertThat(out.anchors()).containsExactly(2);
        assertThat(out.scores()).containsExactly(0.9f);
        assertThat(out.correlations()).containsExactly(0.9f);
        assertThat(out.recovered().orElseThrow().data()).containsExactly(0, 0, 1);
        assertThat(detector.anchors().names()).containsExactly("coordinate1", "mass");
    }

    @Test
    void interpolatesItsNeighboursByTheKernel() {
        double near = 1 / (1 + 16 * 0.25 * 0.25);
        double far = 1 / (1 + 16 * 0.75 * 0.75);
        assertThat((double) detector(2, 0.25f).path(OBSERVATION).get(1, 0))
                .isCloseTo((near * 0.6 + far * 1.9) / (near + far), within(1e-6));
    }

    @Test
    void keepsTheBestStartAndCountsThemAll() {
        UnrolledDetector detector = detector(1, 2, 0);
        float[] observation = {0.8f, 0.1f, 0.2f};
        Detections out = Detections.of(1);

        detector.detect(Matrix.wrap(1, 3, observation), out);

        assertThat(out.scores()).containsExactly(0.8f);
        assertThat(detector.path(observation).get(0, 0)).isZero();
        assertThat(detector.cost().innerProducts()).isEqualTo(2 * (2 + 1));
        assertThat(detector(3, 2, 0).cost().innerProducts()).isEqualTo(2 * (2 * 3 + 1));
    }

    @Test
    void smoothsTheLandscape() {
        UnrolledDetector detector = detector(1, 0);
        Kernel.Profile profile = CAUCHY.profile(Options.none());
        assertThat(detector.landscape(OBSERVATION, 0, profile)).containsExactly(OBSERVATION);
        assertThat(detector.landscape(OBSERVATION, 1, profile)[1]).isCloseTo((0.05f + 0.6f + 0.45f) / 2, within(1e-6f));
    }

    @Test
    void givesEachObservationItsOwnResultInAnyBatch() {
        UnrolledDetector detector = detector(2, 0, 2);
        Matrix batch = Matrix.zeros(600, 3);
        Seeds.addNoise(new SplittableRandom(1), 1, batch.data(), 0, batch.data().length);
        batch.set(300, 1, Float.NaN);
        Detections together = Detections.of(batch.rows());
        Detections alone = Detections.of(1);

        detector.detect(batch, together);

        assertThat(together.scores()[300]).isNaN();
        for (int i = 0; i < batch.rows(); i++) {
            detector.detect(batch.slice(i, i + 1), alone);
            assertThat(alone.scores()).containsExactly(together.scores()[i]);
            assertThat(alone.anchors()).containsExactly(together.anchors()[i]);
        }
    }

    @Test
    void opensAFileOfTheFirstFormat() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("unrolled-1.tpopt")) {
            UnrolledDetector stored =
                    UnrolledDetector.load(ModelFile.decode("stored", in.readAllBytes()), PROVIDERS, engine);
            assertThat(stored.path(OBSERVATION).data())
                    .containsExactly(detector(2, 0.25f).path(OBSERVATION).data(), within(1e-6f));
            assertThat(stored.anchors().get(2, 1)).isEqualTo(30);
            assertThat(stored.network().kernelOptions().asMap()).containsEntry("tail", "a=b");
        }
    }

    @Test
    void needsItsKernelOnlyToInterpolate() {
        Providers none = Providers.of(List.of());
        assertThat(UnrolledDetector.load(detector(1, 0).store(), none, engine).length())
                .isEqualTo(3);
        assertThatThrownBy(() -> UnrolledDetector.load(detector(2, 0).store(), none, engine))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("needs the kernel 'cauchy'", "`plugins`");
    }

    @Test
    void namesTheEntryThatIsUnsound() {
        Map<String, Consumer<ModelData>> faults = Map.of(
                "coordinates", data -> data.put("coordinates", Matrix.wrap(3, 1, new float[] {0, Float.NaN, 2})),
                "templates", data -> data.put("templates", Matrix.zeros(2, 3)),
                "parameters", data -> data.put("parameters", Table.empty(4)),
                "starts", data -> data.put("starts", Matrix.zeros(0, 1)),
                "neighbours", data -> data.put("neighbours", 4),
                "basis", data -> data.put("basis", Matrix.zeros(2, 4)),
                "layers", data -> data.put("layers", -1),
                "layer.1.steps", data -> data.put("layer.1.steps", Matrix.zeros(3, 3)),
                "layer.0.sharpness", data -> data.putNumber("layer.0.sharpness", 0),
                "kernel.option.0", data -> data.put("kernel.option.0", "tail"));
        faults.forEach((entry, fault) -> {
            ModelData data = detector(2, 0).store();
            fault.accept(data);
            assertThatThrownBy(() -> UnrolledDetector.load(data, PROVIDERS, engine))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("'" + entry + "'");
        });
    }

    /** In both layers, anchor 0 moves by sample 1, anchor 1 by sample 2, and anchor 2 stays. */
    private UnrolledDetector detector(int neighbours, float... starts) {
        Layer layer = new Layer(Matrix.wrap(3, 2, new float[] {1, 0, 0, 1, 0, 0}), 16, 1, 0);
        Network network = new Network(
                Matrix.wrap(3, 1, new float[] {0, 1, 2}),
                Matrix.wrap(3, 3, new float[] {1, 0, 0, 0, 1, 0, 0, 0, 1}),
                new Table(List.of("mass"), 3, new double[] {10, 20, 30}),
                Matrix.wrap(starts.length, 1, starts),
                Optional.of(Matrix.wrap(2, 3, new float[] {0, 1, 0, 0, 0, 1})),
                List.of(layer, layer),
                neighbours,
                CAUCHY.name(),
                Options.none().with("tail", "a=b"));
        return new UnrolledDetector(network, CAUCHY.profile(Options.none()), engine);
    }

    private record Cauchy() implements Kernel, Kernel.Profile {
        @Override
        public String name() {
            return "cauchy";
        }

        @Override
        public String description() {
            return "1 / (1 + u)";
        }

        @Override
        public Profile profile(Options options) {
            return this;
        }

        @Override
        public double weight(double u) {
            return 1 / (1 + u);
        }

        @Override
        public double slope(double u) {
            return -weight(u) * weight(u);
        }

        @Override
        public double support() {
            return Double.POSITIVE_INFINITY;
        }
    }
}
