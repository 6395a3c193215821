package org.tpopt.train.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;
import org.tpopt.core.Engine;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Seeds;
import org.tpopt.core.unrolled.Layer;
import org.tpopt.core.unrolled.UnrolledDetector;
import org.tpopt.train.FitSettings;

class PaperFitTest {
    private static final Examples FAMILY = Patch.examples(1500, 1);
    private static final Examples UNSEEN = Patch.examples(400, 2);
    private static final FitSettings QUIET = FitSettings.defaults().withNoise(0.02);

    private final Engine engine = Engine.create(1, Engine.Mode.AUTO);

    @AfterEach
    void close() {
        engine.close();
    }

    @Test
    void climbsToTheSignalWhereTheEmbeddingDoesNotFold() {
        assertThat(mismatch(fit(QUIET.withBudget(1)))).isGreaterThan(0.1);
        UnrolledDetector detector = fit(QUIET.withBudget(9));
        assertThat(mismatch(detector)).isLessThan(0.004);

        Detections out = Detections.of(1);
        detector.detect(Matrix.wrap(1, Patch.LENGTH, Patch.signal(0.5, -0.4)), out);
        assertThat(detector.anchors().names()).containsExactly("coordinate1", "coordinate2", "first", "second");
        assertThat(detector.anchors().get(out.anchors()[0], 2)).isCloseTo(0.5, within(0.15));
        assertThat(detector.anchors().get(out.anchors()[0], 3)).isCloseTo(-0.4, within(0.15));
    }

    @Test
    void trainingRecoversSignalsBetterAndMovesTheSharpness() {
        UnrolledDetector untrained = fit(QUIET.withBudget(5), "dimension=4", "smoothing=false");
        UnrolledDetector trained =
                fit(QUIET.withBudget(5), "dimension=4", "smoothing=false", "epochs=10", "learning-rate=0.01");
        assertThat(mismatch(trained)).isLessThan(0.8 * mismatch(untrained));
        assertThat(trained.network().layers().get(0).sharpness())
                .isNotEqualTo(untrained.network().layers().get(0).sharpness());
    }

    @Test
    void smoothsFromCoarseToFineOrNotAtAll() {
        assertThat(fit(QUIET.withBudget(9)).network().layers().stream()
                        .map(Layer::smoothing)
                        .toList())
                .isSortedAccordingTo(Comparator.reverseOrder())
                .anyMatch(width -> width > 0);
        assertThat(fit(QUIET.withBudget(9), "smoothing=false").network().layers())
                .allMatch(layer -> layer.smoothing() == 0);
    }

    @Test
    void refittedTemplatesMatchBetterWhereTheEmbeddingLosesAParameter() {
        assertThat(mismatch(fit(QUIET.withBudget(3), "dimension=1", "anchor-count=20", "read-out=refitted")))
                .isLessThan(0.8 * mismatch(fit(QUIET.withBudget(3), "dimension=1", "anchor-count=20")));
    }

    @Test
    void takesAFullStepAcrossAThinFamily() {
        Matrix chirps = Matrix.zeros(1500, 96);
        SplittableRandom random = new SplittableRandom(4);
        for (int row = 0; row < chirps.rows(); row++) {
            double sweep = random.nextDouble(20, 60);
            for (int i = 0; i < chirps.columns(); i++) {
                chirps.set(row, i, (float) Math.sin(sweep * Math.pow(i / 96.0, 2)));
            }
        }
        Seeds.addNoise(random, 0.002, chirps.data(), 0, chirps.data().length);
        var job = Patch.job(Examples.of(chirps).normalised(), QUIET.withBudget(5), engine, "dimension=4");
        assertThat(((UnrolledDetector) PaperFit.fit(job))
                        .network()
                        .layers()
                        .get(0)
                        .stepSize())
                .isGreaterThan(0.4);
    }

    @Test
    void theSpanChangesNothingButTheCost() {
        FitSettings noiseless = QUIET.withNoise(0).withBudget(5);
        UnrolledDetector inSpan = fit(noiseless, "anchors=sampled");
        UnrolledDetector inSamples = fit(noiseless, "anchors=sampled", "span-loss=0");
        assertThat(inSpan.network().basis().orElseThrow().rows()).isEqualTo(4);
        assertThat(inSamples.network().basis()).isEmpty();
        assertThat(mismatch(inSpan)).isCloseTo(mismatch(inSamples), within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"2,2,1,1,1", "9,2,1,1,9", "10,2,1,1,9", "13,3,1,1,13", "20,2,3,1,15", "17,2,1,4,17", "12,7,1,1,8"})
    void spendsWhatTheBudgetAllows(int budget, int dimension, int starts, int neighbours, int expected) {
        Detector detector = fit(
                QUIET.withBudget(budget),
                "dimension=" + dimension,
                "starts=" + starts,
                "test-neighbours=" + neighbours,
                "epochs=1");
        assertThat(detector.cost().innerProducts()).isEqualTo(expected);
    }

    @Test
    void copesWithFewAndEqualExamples() {
        for (Examples few : new Examples[] {FAMILY.select(new int[16]), Patch.examples(16, 3)}) {
            for (String anchors : new String[] {"anchors=grid", "anchors=sampled"}) {
                var job = Patch.job(
                        few,
                        QUIET.withBudget(26),
                        engine,
                        anchors,
                        "dimension=6",
                        "starts=2",
                        "epochs=1",
                        "learning-rate=1e-4",
                        "read-out=refitted");
                Detector detector = UnrolledDetector.load(PaperFit.fit(job).store(), Providers.load(), engine);
                Detections out = Detections.of(16);
                detector.detect(few.signals(), out);
                for (float score : out.scores()) {
                    assertThat(score).isBetween(0.7f, 1.001f);
                }
            }
        }
    }

    @Test
    void givesTheSameModelAtAnyThreadCount() {
        String[] options = {"epochs=2", "starts=2", "read-out=refitted"};
        try (Engine three = Engine.create(3, Engine.Mode.AUTO)) {
            assertThat(ModelFile.encode(PaperFit.fit(Patch.job(FAMILY, QUIET, three, options))
                            .store()))
                    .isEqualTo(ModelFile.encode(fit(QUIET, options).store()))
                    .isNotEqualTo(
                            ModelFile.encode(fit(QUIET.withSeed(2), options).store()));
        }
    }

    @Test
    void refusesWhatCannotFit() {
        assertThatThrownBy(() -> fit(QUIET.withBudget(2), "starts=3"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("3 starts");
        assertThatThrownBy(() -> fit(QUIET, "samples=100000000", "span-loss=0"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("paper.samples");
    }

    private UnrolledDetector fit(FitSettings settings, String... options) {
        return (UnrolledDetector) PaperFit.fit(Patch.job(FAMILY, settings, engine, options));
    }

    /** One less the mean inner product of the recovered and the true signals. */
    private static double mismatch(Detector detector) {
        Matrix truth = UNSEEN.signals();
        Matrix observations = truth.slice(0, truth.rows());
        Seeds.addNoise(new SplittableRandom(3), QUIET.noise(), observations.data(), 0, observations.data().length);
        Detections out = Detections.withRecovered(truth.rows(), truth.columns());
        detector.detect(observations, out);
        float[] recovered = out.recovered().orElseThrow().data();
        double sum = 0;
        for (int i = 0; i < recovered.length; i++) {
            sum += recovered[i] * truth.data()[i];
        }
        return 1 - sum / truth.rows();
    }
}
