package org.tpopt.scan.family.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Embedding;
import org.tpopt.api.Examples;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Table;
import org.tpopt.core.Engine;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.family.TemplateFamily;

/** Fits linear chirps, whose amplitude and phase are known in closed form. */
class ChartBuilderTest {
    private static final double RATE = 512;
    private static final double[] HERTZ =
            IntStream.range(0, 64).mapToDouble(k -> 20 * Math.pow(12, k / 63.0)).toArray();

    /** Each sweeps up through the band, and would reach 0 Hz the given seconds before it reaches 240. */
    private record SweepSpectra(double[] seconds, int length) implements SignalReader {
        static SweepSpectra of(int count) {
            return new SweepSpectra(new SplittableRandom(1).doubles(count, 2, 6).toArray(), 2 * HERTZ.length);
        }

        @Override
        public long count() {
            return seconds.length;
        }

        @Override
        public void read(long first, int rows, float[] into) {
            for (int row = 0; row < rows; row++) {
                for (int k = 0; k < HERTZ.length; k++) {
                    into[row * length + k] = (float) envelope(HERTZ[k]);
                    into[row * length + HERTZ.length + k] =
                            (float) (-Math.PI * seconds[(int) first + row] * Math.pow(240 - HERTZ[k], 2) / 240);
                }
            }
        }

        @Override
        public Table parameters() {
            return new Table(List.of("seconds"), seconds.length, seconds);
        }

        @Override
        public Optional<double[]> frequencies() {
            return Optional.of(HERTZ);
        }

        @Override
        public void close() {}
    }

    @ParameterizedTest
    @CsvSource({"pca,rbf,least-squares", "isomap,wendland,huber"})
    void anUnseenChirpIsFoundWithItsSnrTimeAndParameter(String embedding, String kernel, String jacobian)
            throws IOException {
        Providers providers = Providers.load();
        ScanModel model = new ScanFitter(
                        providers.get(Embedding.class, embedding),
                        providers.get(Kernel.class, kernel),
                        providers.get(JacobianEstimator.class, jacobian),
                        Scans.ENGINE,
                        Progress.silent())
                .fitSpectra("sweeps", SweepSpectra.of(600), ScanFitSettings.defaults());

        assertThat(model.provenance()).containsEntry("embedding", embedding);
        assertFindsASweep(model);
    }

    @Test
    void aFileOfChartsStillFindsItsChirp() throws Exception {
        Path file = Path.of(getClass().getResource("sweeps-v2.tpopt").toURI());

        assertFindsASweep(new ModelLoader(Providers.load(), Scans.ENGINE).load(file.toString(), ScanModel.class));
    }

    @Test
    void chirpsThatComeAsSamplesGetChartsUnlessThoseWouldLoseOne() throws IOException {
        double[] seconds = SweepSpectra.of(300).seconds();
        Matrix signals = Matrix.zeros(seconds.length, (int) (7 * RATE));
        for (int i = 0; i < signals.data().length; i++) {
            signals.data()[i] = (float) sweep(i % signals.columns() / RATE - 6.5, seconds[i / signals.columns()]);
        }
        Examples examples = new Examples("sweeps", signals, Table.empty(seconds.length), OptionalDouble.of(RATE));

        ScanModel model = fitter(Scans.ENGINE).fit(examples, ScanFitSettings.defaults());

        assertThat(((ChartFamily) model).charts().charts()).isNotEmpty();
        assertThat(loudest(model).snr()).isCloseTo(30, within(3.0));

        // A tone burst, in a row that is not held out.
        for (int i = 0; i < signals.columns(); i++) {
            signals.set(3, i, (float)
                    (Math.cos(2 * Math.PI * 70 * i / RATE) * Math.exp(-Math.pow((i / RATE - 3) / 0.05, 2))));
        }
        assertThat(fitter(Scans.ENGINE)
                        .fit(examples, ScanFitSettings.defaults())
                        .describe())
                .containsEntry("charts", 0);
    }

    @Test
    void theFileIsTheSameAtAnyThreadCountAndAfterReading() throws IOException {
        byte[] bytes =
                bytes(fitter(Scans.ENGINE).fitSpectra("sweeps", SweepSpectra.of(300), ScanFitSettings.defaults()));

        try (Engine engine = Engine.create(3, Engine.Mode.AUTO)) {
            assertThat(bytes(fitter(engine).fitSpectra("sweeps", SweepSpectra.of(300), ScanFitSettings.defaults())))
                    .isEqualTo(bytes);
        }
        ModelData data = ModelFile.decode("m", bytes);
        assertThat(bytes(Scans.open(data))).isEqualTo(bytes);
        data.ints("charts.anchorCount")[0]++;
        assertThatThrownBy(() -> Scans.open(data)).hasMessageContaining("charts.anchors");
    }

    @Test
    void badExamplesAreRefusedByName() {
        ScanFitter fitter = fitter(Scans.ENGINE);
        SweepSpectra broken = SweepSpectra.of(50);
        broken.seconds()[7] = Double.NaN;

        assertThatThrownBy(() -> fitter.fitSpectra("few", SweepSpectra.of(20), ScanFitSettings.defaults()))
                .hasMessageContainingAll("few", "at least 32");
        assertThatThrownBy(() -> fitter.fitSpectra("nan", broken, ScanFitSettings.defaults()))
                .hasMessageContainingAll("nan", "row 7");
        assertThatThrownBy(() -> fitter.fitSpectra(
                        "low", SweepSpectra.of(50), ScanFitSettings.defaults().withLowFrequency(10)))
                .hasMessageContainingAll("low", "`f-low`");
    }

    private static void assertFindsASweep(ScanModel model) {
        Trigger found = loudest(model);

        assertThat(found.snr()).isCloseTo(30, within(3.0));
        assertThat(found.time()).isCloseTo(50, within(0.01));
        assertThat(found.parameters().get("seconds")).isCloseTo(4.321, within(0.03));
    }

    private static Trigger loudest(ScanModel model) {
        SplittableRandom random = new SplittableRandom(2);
        double[] samples = IntStream.range(0, (int) (100 * RATE))
                .mapToDouble(i -> sweep(i / RATE - 50, 4.321))
                .toArray();
        double norm = Math.sqrt(Arrays.stream(samples).map(x -> x * x).sum());
        Arrays.setAll(samples, i -> 30 * samples[i] / norm + random.nextGaussian());
        return Scans.scan(ScanRequest.of(model).withThreshold(8), new Scans.Memory("", 0, RATE, samples))
                .triggers()
                .stream()
                .max(Comparator.comparingDouble(Trigger::snr))
                .orElseThrow();
    }

    private static double sweep(double time, double seconds) {
        return envelope(240 * (1 + time / seconds))
                * Math.cos(2 * Math.PI * 240 * (time + time * time / (2 * seconds)));
    }

    private static double envelope(double hertz) {
        return Math.exp(-Math.pow((hertz - 110) / 45, 2));
    }

    private static ScanFitter fitter(Engine engine) {
        return new ScanFitter(Providers.load(), engine, Progress.silent());
    }

    private static byte[] bytes(ScanModel model) {
        return ModelFile.encode(((TemplateFamily) model).encode());
    }
}
