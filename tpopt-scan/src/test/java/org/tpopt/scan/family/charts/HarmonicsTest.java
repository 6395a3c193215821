package org.tpopt.scan.family.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.Event;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.network.rank.Coherent;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.pipeline.ThreadExecutor;

/**
 * Linear chirps with an overtone at 1.5 times their frequency, which comes up to 20 ms late. The chirp itself says nothing of
 * that delay, so it needs a further coordinate.
 */
class HarmonicsTest {
    private static final double RATE = 512;
    private static final double[] HERTZ =
            IntStream.range(0, 64).mapToDouble(k -> 20 * Math.pow(12, k / 63.0)).toArray();
    private static final int COUNT = 600;
    private static final double SECONDS = 4.321;
    private static final ScanModel MODEL = fit(0.5);

    /** The chirps, or their overtones at some size. */
    private record Sweeps(double overtone, double size) implements SignalReader {
        @Override
        public int length() {
            return 2 * HERTZ.length;
        }

        @Override
        public long count() {
            return COUNT;
        }

        @Override
        public void read(long first, int rows, float[] into) {
            for (int row = 0; row < rows; row++) {
                SplittableRandom random = new SplittableRandom(first + row);
                double seconds = random.nextDouble(4, 4.6);
                double delay = overtone == 1 ? 0 : random.nextDouble(0.02);
                for (int k = 0; k < HERTZ.length; k++) {
                    into[row * length() + k] = (float) ((overtone == 1 ? 1 : size) * envelope(HERTZ[k]));
                    into[row * length() + HERTZ.length + k] =
                            (float) (-Math.PI * overtone * seconds * Math.pow(240 - HERTZ[k] / overtone, 2) / 240
                                    - 2 * Math.PI * HERTZ[k] * delay);
                }
            }
        }

        @Override
        public Optional<double[]> frequencies() {
            return Optional.of(HERTZ);
        }

        @Override
        public Optional<SignalReader> harmonics() {
            return Optional.of(new Sweeps(1.5, size));
        }

        @Override
        public void close() {}
    }

    @Test
    void theWholeWaveformHasTheWholeSnrAndPassesTheChiSquared() {
        assertFindsTheOvertone(MODEL);
        assertFindsTheOvertone(Scans.open(ModelFile.decode("m", ModelFile.encode(((ChartFamily) MODEL).encode()))));
    }

    @Test
    void aFileWithHarmonicsStillFindsThem() throws Exception {
        Path file = Path.of(getClass().getResource("overtones-v3.tpopt").toURI());
        assertFindsTheOvertone(new ModelLoader(Providers.load(), Scans.ENGINE).load(file.toString(), ScanModel.class));
    }

    @Test
    void aSignalWithoutTheOvertoneGainsNothing() {
        Trigger found = loudest(MODEL, 30, 0);

        assertThat(found.harmonicsSnr()).isBetween(found.snr(), 1.01 * found.snr());
    }

    @Test
    void harmonicsThatAreTooWeakToMatterAreNotKept() {
        assertThat(MODEL.describe()).containsEntry("harmonics", 2);
        assertThat(fit(0.01).describe()).containsEntry("harmonics", 1);
    }

    @Test
    void anEventGainsWhatTheOvertoneAddsInBothInstrumentsAndPaysLittleWithoutIt() {
        ScanModel plain = fit(0);

        // Each instrument has 64 of squared SNR in the chirp, and 23 in the overtone. Summing over that takes about 5.
        assertThat(logRatio(MODEL, 0.6) - logRatio(plain, 0.6)).isBetween(10.0, 35.0);
        assertThat(logRatio(MODEL, 0) - logRatio(plain, 0)).isBetween(-4.0, 2.0);
    }

    @Test
    void aHarmonicThatIsNotFiniteIsRefused() {
        assertThatThrownBy(() -> fit(Double.NaN)).hasMessageContainingAll("sweeps", "row", "harmonic");
    }

    private static void assertFindsTheOvertone(ScanModel model) {
        Trigger found = loudest(model, 40, 0.75);

        assertThat(found.snr()).isCloseTo(40, within(3.0));
        assertThat(found.harmonicsSnr() / found.snr()).isCloseTo(Math.hypot(1, 0.75), within(0.04));
        assertThat(found.reducedChiSquared()).isLessThan(2);
    }

    private static double logRatio(ScanModel model, double overtone) {
        ScanRequest request = ScanRequest.of(model).withSlides(10).withRecordings(List.of("a", "b"));
        try {
            Event top = OutputTable.loudest(
                            Scans.scanner(
                                            name -> recording(name, 8, overtone),
                                            new Coherent(),
                                            new ThreadExecutor(),
                                            Scans.ENGINE)
                                    .scan(request)
                                    .events(),
                            Event::stat,
                            1)
                    .get(0);
            assertThat(top.time()).isCloseTo(50, within(0.02));
            return top.stat() * top.stat() / 2;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Trigger loudest(ScanModel model, double snr, double overtone) {
        return Scans.scan(ScanRequest.of(model).withThreshold(8), recording("a", snr, overtone)).triggers().stream()
                .max(Comparator.comparingDouble(Trigger::snr))
                .orElseThrow();
    }

    private static Recording recording(String name, double snr, double overtone) {
        SplittableRandom random = new SplittableRandom(name.hashCode());
        double[] chirp = sweep(1, 0);
        double[] above = sweep(1.5, 0.016);
        double[] samples = new double[chirp.length];
        Arrays.setAll(samples, i -> snr * (chirp[i] + overtone * above[i]) + random.nextGaussian());
        return new Scans.Memory(name, 0, RATE, samples);
    }

    /** At unit norm. It ends 50 s into a recording. */
    private static double[] sweep(double overtone, double delay) {
        double[] samples = IntStream.range(0, (int) (200 * RATE))
                .mapToDouble(i -> i / RATE - 50 - delay)
                .map(time -> envelope(overtone * 240 * (1 + time / SECONDS))
                        * Math.cos(2 * Math.PI * overtone * 240 * (time + time * time / (2 * SECONDS))))
                .toArray();
        double norm = Math.sqrt(Arrays.stream(samples).map(x -> x * x).sum());
        return Arrays.stream(samples).map(x -> x / norm).toArray();
    }

    private static double envelope(double hertz) {
        return Math.exp(-Math.pow((hertz - 110) / 45, 2));
    }

    private static ScanModel fit(double size) {
        try {
            return new ScanFitter(Providers.load(), Scans.ENGINE, Progress.silent())
                    .fitSpectra("sweeps", new Sweeps(1, size), ScanFitSettings.defaults());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
