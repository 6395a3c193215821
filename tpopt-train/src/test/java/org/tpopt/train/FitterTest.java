package org.tpopt.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.train.Chirps.LENGTH;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Embedding;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.Engine;
import org.tpopt.core.Model;
import org.tpopt.core.math.Seeds;
import org.tpopt.train.common.KMeans;

class FitterTest {
    private static final double NOISE = 0.2;
    private static final Engine ENGINE = Engine.create(2, Engine.Mode.SIMD);
    private static final Providers PROVIDERS = Providers.load();
    private static final Fitter FITTER = new Fitter(PROVIDERS, ENGINE, Progress.silent());
    private static final Examples KNOWN = Chirps.examples(600, 1);
    private static final Examples UNSEEN = Chirps.examples(1500, 2);
    private static final Matrix POSITIVES = Chirps.observe(UNSEEN.signals(), 1, NOISE, 3);
    private static final Matrix NEGATIVES = Chirps.observe(UNSEEN.signals(), 0, NOISE, 4);
    private static final FitSettings QUICK = FitSettings.defaults()
            .withNoise(NOISE)
            .withOptions(Options.none().with("calibration", 20_000).with("samples", 40_000));
    private static final Model FAST = FITTER.fit(KNOWN, QUICK);

    @AfterAll
    static void close() {
        ENGINE.close();
    }

    @Test
    void withNoBudgetItMatchesTheBruteForceOptimum() {
        double optimum = auc(i -> likelihoodRatio(POSITIVES, i), i -> likelihoodRatio(NEGATIVES, i));
        assertThat(auc(FAST)).isGreaterThan(optimum - 0.002);
        Detections found = FAST.detect(POSITIVES);
        assertReadOut(POSITIVES, found);
        assertThat(median(i -> Math.abs(found.scores()[i] - Math.log(likelihoodRatio(POSITIVES, i)))))
                .isLessThan(0.5);
        assertThat(median(i -> Chirps.dot(found.recovered().orElseThrow(), i, UNSEEN.signals(), i)))
                .isGreaterThan(0.95);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 6, 40})
    void aBudgetIsKeptAndSpentWell(int budget) {
        Model model = FITTER.fit(KNOWN, QUICK.withBudget(budget));
        Cost cost = model.detector().cost();
        assertThat(cost.innerProducts()).isBetween(Math.min(budget, 10), budget);
        assertThat((double) cost.multiplications() - cost.innerProducts() * LENGTH)
                .isBetween(1.0, 0.15 * budget * LENGTH);
        assertReadOut(POSITIVES, model.detect(POSITIVES));
        // It equals a bank of twice its cost. One inner product leaves no room to search, so it equals a bank of one.
        assertThat(auc(model)).isGreaterThan(bestBank(budget == 1 ? 1 : 2 * budget) - 0.001);
    }

    @ParameterizedTest
    @EnumSource(FitSettings.Preset.class)
    void partsGivenDirectlyFitAsIfTheyWereNamed(FitSettings.Preset preset) {
        // With two neighbours, the paper's model needs its kernel in order to load.
        Options sizes = Options.none()
                .with("calibration", 1000)
                .with("samples", 1000)
                .with("epochs", 1)
                .with("charts", 4)
                .with("test-neighbours", 2);
        FitSettings settings = QUICK.withPreset(preset).withBudget(5);
        Model named = FITTER.fit(
                KNOWN, settings.withOptions(sizes.with("kernel", "wendland").with("jacobian", "huber")));
        Model direct = new Fitter(
                        PROVIDERS.get(Embedding.class, "pca"),
                        PROVIDERS.get(Kernel.class, "wendland"),
                        PROVIDERS.get(JacobianEstimator.class, "huber"),
                        ENGINE,
                        Progress.silent())
                .fit(KNOWN, settings.withOptions(sizes.with("kernel", "absent")));
        assertThat(direct.provenance()).containsEntry("kernel", "wendland").containsEntry("jacobian", "huber");
        assertThat(direct.detect(POSITIVES).scores())
                .isEqualTo(named.detect(POSITIVES).scores());
    }

    @Test
    void aResultDoesNotDependOnTheRestOfItsBatch() {
        Matrix mixed = Chirps.observe(UNSEEN.signals(), 1.8, NOISE, 6);
        for (Detector detector : List.of(FAST.detector(), FAST.detector(1.1 * NOISE))) {
            Detections together = detect(detector, mixed);
            for (int row = 0; row < mixed.rows(); row += 7) {
                Detections alone = detect(detector, mixed.slice(row, row + 1));
                assertThat(alone.scores()[0]).isEqualTo(together.scores()[row]);
                assertThat(alone.correlations()[0]).isEqualTo(together.correlations()[row]);
                assertThat(alone.anchors()[0]).isEqualTo(together.anchors()[row]);
            }
        }
    }

    /** In noise alone a likelihood ratio has the mean 1, so it exceeds t with a probability of 1 / t at most. */
    @Test
    void scoresOfNoiseObeyMarkovsInequality() {
        for (double probability : new double[] {0.1, 0.01, 0.001}) {
            assertThat(FAST.threshold(probability)).isLessThan(-Math.log(probability));
        }
    }

    @Test
    void parametersAreThoseOfANearExample() {
        Detections found = FAST.detect(UNSEEN.signals());
        var anchors = FAST.detector().anchors();
        assertThat(anchors.names()).containsExactly("coordinate1", "coordinate2", "cycles", "sweep");
        assertThat(median(i -> Math.abs(
                        anchors.get(found.anchors()[i], 2) - UNSEEN.parameters().get(i, 0))))
                .isLessThan(0.4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.4, 3, 1e-21, 1e22})
    void thresholdsHoldAtAnyNoiseLevel(double scale) {
        Matrix noise = Chirps.observe(UNSEEN.signals(), 0, scale * NOISE, 9);
        double level = FAST.estimateNoise(noise.slice(0, 500));
        assertThat(level / (scale * NOISE)).isCloseTo(1, within(scale == 1 ? 0 : 0.01));
        float[] scores = detect(FAST.detector(level), noise).scores();
        double threshold = FAST.threshold(0.1);
        assertThat(IntStream.range(0, scores.length)
                        .filter(i -> scores[i] > threshold)
                        .count())
                .isBetween(105L, 195L);
    }

    @Test
    void strainScaleGivesTheSameScores() {
        Detections tiny = detect(FAST.detector(NOISE * 1e-21), Chirps.observe(POSITIVES, 1e-21, 0, 0));
        Detections plain = FAST.detect(POSITIVES);
        assertThat(median(i -> Math.abs(tiny.scores()[i] - plain.scores()[i]))).isLessThan(1e-4);
        assertThat(median(i -> Math.abs(tiny.correlations()[i] * 1e21 - plain.correlations()[i])))
                .isLessThan(1e-5);
    }

    @Test
    void loudSignalsAreRecovered() {
        Model model = FITTER.fit(KNOWN, QUICK.withBudget(8));
        Matrix loud = Chirps.observe(UNSEEN.signals(), 30, NOISE, 5);
        Detections found = model.detect(loud);
        assertReadOut(loud, found);
        assertThat(median(i -> Chirps.dot(found.recovered().orElseThrow(), i, UNSEEN.signals(), i)))
                .isGreaterThan(0.97);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void threadsDoNotMatterAndThePlainPathAgrees(int budget, @TempDir Path folder) throws IOException {
        FitSettings settings = budget == 0 ? QUICK : QUICK.withBudget(budget);
        Model model = FITTER.fit(KNOWN, settings);
        model.save(folder.resolve("two"));
        try (Engine one = Engine.create(1, Engine.Mode.SIMD);
                Engine plain = Engine.create(3, Engine.Mode.SCALAR)) {
            new Fitter(PROVIDERS, one, Progress.silent()).fit(KNOWN, settings).save(folder.resolve("one"));
            assertThat(folder.resolve("one")).hasSameBinaryContentAs(folder.resolve("two"));
            assertThat(Model.load(folder.resolve("one"), PROVIDERS, plain)
                            .detect(POSITIVES)
                            .scores())
                    .containsExactly(model.detect(POSITIVES).scores(), within(1e-3f));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-6, 0.1, 100})
    void degenerateFamiliesFit(double noise) {
        Matrix random = Matrix.zeros(16, 3);
        Seeds.addNoise(new SplittableRandom(1), 1, random.data(), 0, 48);
        for (Matrix signals : new Matrix[] {KNOWN.signals().select(new int[20]), random}) {
            for (FitSettings settings : new FitSettings[] {QUICK, QUICK.withBudget(5)}) {
                Examples family = Examples.of(signals).normalised();
                Model model = FITTER.fit(family, settings.withNoise(noise));
                assertReadOut(family.signals(), model.detect(family.signals()));
            }
        }
    }

    @Test
    void aSampleThatTheSketchSkipsIsStillChecked() {
        Matrix observations = POSITIVES.slice(0, 3);
        observations.set(2, 0, Float.NaN);
        assertThatThrownBy(() -> FAST.detect(observations))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("row 2, sample 0 is NaN");
    }

    /** The correlation is the inner product with the recovered signal, which has unit norm. */
    private static void assertReadOut(Matrix observations, Detections found) {
        Matrix recovered = found.recovered().orElseThrow();
        for (int i = 0; i < observations.rows(); i++) {
            assertThat(Chirps.dot(recovered, i, recovered, i)).isCloseTo(1, within(1e-3));
            double correlation = Chirps.dot(recovered, i, observations, i);
            assertThat((double) found.correlations()[i])
                    .isCloseTo(correlation, within(1e-3 * (1 + Math.abs(correlation))));
        }
    }

    private static Detections detect(Detector detector, Matrix observations) {
        Detections found = Detections.of(observations.rows());
        detector.detect(observations, found);
        return found;
    }

    private static double likelihoodRatio(Matrix observations, int row) {
        return IntStream.range(0, KNOWN.signals().rows())
                .mapToDouble(j -> Math.exp((Chirps.dot(observations, row, KNOWN.signals(), j) - 0.5) / (NOISE * NOISE)))
                .average()
                .orElseThrow();
    }

    /**
     * The AUC of the best of several banks of {@code size} templates, placed by k-means and judged on the test itself.
     */
    private static double bestBank(int size) {
        float[] weights = new float[KNOWN.signals().rows()];
        Arrays.fill(weights, 1);
        double best = 0;
        for (int seed = 0; seed < 5; seed++) {
            KMeans placed = KMeans.fit(KNOWN.signals(), weights, size, 20, new SplittableRandom(seed), ENGINE);
            Matrix bank = Examples.of(placed.centres()).normalised().signals();
            best = Math.max(best, auc(i -> correlation(POSITIVES, i, bank), i -> correlation(NEGATIVES, i, bank)));
        }
        return best;
    }

    private static double correlation(Matrix observations, int row, Matrix bank) {
        return IntStream.range(0, bank.rows())
                .mapToDouble(j -> Chirps.dot(observations, row, bank, j))
                .max()
                .orElseThrow();
    }

    private static double auc(Model model) {
        float[] positives = model.detect(POSITIVES).scores();
        float[] negatives = model.detect(NEGATIVES).scores();
        return auc(i -> positives[i], i -> negatives[i]);
    }

    private static double auc(IntToDoubleFunction positive, IntToDoubleFunction negative) {
        double[] positives = sorted(positive);
        double[] negatives = sorted(negative);
        double wins = 0;
        for (double p : positives) {
            for (double n : negatives) {
                wins += p > n ? 1 : 0;
            }
        }
        return wins / positives.length / negatives.length;
    }

    private static double median(IntToDoubleFunction value) {
        return sorted(value)[POSITIVES.rows() / 2];
    }

    private static double[] sorted(IntToDoubleFunction value) {
        return IntStream.range(0, POSITIVES.rows()).mapToDouble(value).sorted().toArray();
    }
}
