package org.tpopt.scan.family.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.scan.Scans.ENGINE;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Table;
import org.tpopt.core.Engine;
import org.tpopt.core.Model;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.StoredModel;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.Scans;
import org.tpopt.scan.model.ModelKinds;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.RankedTrigger;

/** Fits a family that is no chirp: a tone burst and its echo, whose spectrum has nulls that no smooth phase crosses. */
class ExampleFamilyTest {
    private static final double RATE = 500;
    private static final int LENGTH = 400;
    private static final Examples EXAMPLES = examples();
    private static final ExampleFamily MODEL = fit(EXAMPLES, ENGINE);

    @Test
    void unseenSignalsAreFoundAtAnotherRateWithTheirSnrAndParameters() {
        double rate = 730;
        SplittableRandom random = new SplittableRandom(2);
        double[] samples = new double[(int) (200 * rate)];
        Arrays.setAll(samples, i -> random.nextGaussian());
        double[] tones = random.doubles(12, 32, 88).toArray();
        for (int n = 0; n < tones.length; n++) {
            double echo = random.nextDouble(0.2, 0.25);
            double energy = 0;
            for (int i = -300; i < 400; i++) {
                energy += Math.pow(burst(i / rate, tones[n], echo), 2);
            }
            for (int i = -300; i < 400; i++) {
                samples[(int) (rate * 15 * (n + 1)) + i] += 20 / Math.sqrt(energy) * burst(i / rate, tones[n], echo);
            }
        }
        InstrumentResult found = Scans.scan(ScanRequest.of(MODEL), new Scans.Memory("", 0, rate, samples));

        for (int n = 0; n < tones.length; n++) {
            List<RankedTrigger> near = Scans.near(found, 15 * (n + 1));
            assertThat(near).hasSize(1);
            assertThat(near.get(0).snr()).isCloseTo(19.5, within(3.5));
            assertThat(near.get(0).parameters().get("tone")).isCloseTo(tones[n], within(3.0));
        }
    }

    @Test
    void everyTemplateIsInOneCell() {
        assertThat(MODEL.cells().stream()
                        .flatMapToInt(cell -> Arrays.stream(cell.templates()))
                        .toArray())
                .hasSize(MODEL.templates().size())
                .doesNotHaveDuplicates();
    }

    @Test
    void theFileIsTheSameAtAnyThreadCountAndAfterReading() {
        byte[] bytes = ModelFile.encode(MODEL.encode());
        try (Engine engine = Engine.create(3, Engine.Mode.AUTO)) {
            ExampleFamily again = fit(EXAMPLES, engine);
            assertThat(ModelFile.encode(again.encode())).isEqualTo(bytes);
        }
        assertThat(ModelFile.encode(Scans.open(ModelFile.decode("m", bytes)).encode()))
                .isEqualTo(bytes);
    }

    @Test
    void aFileOfTheFirstVersionStillHoldsItsPulse() throws IOException {
        // Fitted to one Gaussian pulse with a standard deviation of 0.01 s, at 1000 Hz.
        try (InputStream in = getClass().getResourceAsStream("/org/tpopt/scan/model/pulse-v1.tpopt")) {
            float[] values = new float[2];
            Scans.open(ModelFile.decode("v1", in.readAllBytes())).waveform(0).render(15, 1, 1, 0, values);
            double expected = Math.sqrt(0.02 * Math.sqrt(Math.PI)) * Math.exp(-2 * Math.pow(Math.PI * 0.01 * 15, 2));
            assertThat((double) values[0]).isCloseTo(expected, within(0.1 * expected));
        }
    }

    @Test
    void theBuiltInModelsAreSmall() throws IOException {
        long bytes = 0;
        for (URL file : new ModelKinds().builtIn().values()) {
            bytes += file.openConnection().getContentLengthLong();
        }

        assertThat(bytes).isBetween(1_000_000L, 24_000_000L);
    }

    @Test
    void unsoundModelsAreRefused() {
        ModelData data = MODEL.encode();
        data.ints("cells.templates")[0] = 1 << 20;
        assertThatThrownBy(() -> Scans.open(data))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cells.templates");
    }

    @Test
    void theLoaderOpensWhatWasSavedAndRefusesAnotherType(@TempDir Path folder) throws IOException {
        ModelLoader loader = new ModelLoader(Providers.load(), ENGINE);
        String file = folder.resolve("model").toString();
        MODEL.save(Path.of(file));

        assertThat(loader.load(file, StoredModel.class).describe()).isEqualTo(MODEL.describe());
        assertThatThrownBy(() -> loader.load(file, Model.class)).hasMessageContainingAll(file, "`for-scan`");
        assertThatThrownBy(() -> loader.load("builtin:bhb", ScanModel.class))
                .hasMessageContainingAll("builtin:bhb", "builtin:bbh");
    }

    @Test
    void examplesWithNoClockOrNoSignalAreRefused() {
        assertThatThrownBy(() -> fit(Examples.of(EXAMPLES.signals()), ENGINE)).hasMessageContaining("`rate HZ`");
        Examples flat = new Examples("flat", Matrix.zeros(2, 64), Table.empty(2), OptionalDouble.of(1));
        assertThatThrownBy(() -> fit(flat, ENGINE))
                .hasMessageContaining("row 0")
                .hasMessageContaining("constant");
    }

    private static ExampleFamily fit(Examples examples, Engine engine) {
        try {
            return ((ExampleFamily) new ScanFitter(Providers.load(), engine, Progress.silent())
                    .fit(examples, ScanFitSettings.defaults()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double burst(double time, double tone, double echo) {
        double late = time - echo;
        return Math.cos(2 * Math.PI * tone * time) * Math.exp(-time * time / 8e-4)
                + 0.8 * Math.cos(2 * Math.PI * tone * late) * Math.exp(-late * late / 8e-4);
    }

    private static Examples examples() {
        SplittableRandom random = new SplittableRandom(1);
        int count = 600;
        Matrix signals = Matrix.zeros(count, LENGTH);
        double[] tones = random.doubles(count, 30, 90).toArray();
        for (int row = 0; row < count; row++) {
            double echo = random.nextDouble(0.2, 0.25);
            int peak = random.nextInt(80, 160);
            for (int i = 0; i < LENGTH; i++) {
                signals.set(row, i, (float) (3 + burst((i - peak) / RATE, tones[row], echo)));
            }
        }
        return new Examples("bursts", signals, new Table(List.of("tone"), count, tones), OptionalDouble.of(RATE));
    }
}
