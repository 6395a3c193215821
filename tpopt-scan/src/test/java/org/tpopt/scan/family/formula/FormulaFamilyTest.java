package org.tpopt.scan.family.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tpopt.analytic.Family;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.model.ModelKinds;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.pipeline.SearchModel;
import org.tpopt.scan.spi.SignalFamily;

/** Gaussian tone bursts, whose provider gives no derivatives, and has a parameter that is fixed. */
class FormulaFamilyTest {
    private static final double RATE = 1000;
    private static final Option<Double> TOP =
            Option.real("top", "hertz", 0, 400).withDefault(90.0);

    /** So few templates that the descent has far to go. */
    private static final ScanFitSettings SPARSE = ScanFitSettings.defaults()
            .withKeepMatch(0.85)
            .withOptions(Options.none().with("top", 120));

    private static final FormulaFamily MODEL = fit(new ToneBursts(1), SPARSE);

    private record ToneBursts(double stretch) implements SignalFamily {
        @Override
        public String name() {
            return "bursts";
        }

        @Override
        public String description() {
            return "For a test";
        }

        @Override
        public List<Option<?>> options() {
            return List.of(TOP);
        }

        @Override
        public List<String> parameters() {
            return List.of("tone", "width", "fixed");
        }

        @Override
        public double sampleRate(Options options) {
            return RATE;
        }

        @Override
        public Family formula(Options options) {
            return new Family() {
                @Override
                public double[] lower() {
                    return new double[] {40, 0.02, 3};
                }

                @Override
                public double[] upper() {
                    return new double[] {options.get(TOP), 0.06, 3};
                }

                @Override
                public double[] signal(double[] point) {
                    return IntStream.range(-300, 300)
                            .mapToDouble(i -> burst(stretch * i / RATE, point[0], point[1], 0))
                            .toArray();
                }
            };
        }
    }

    @Test
    void theDescentFindsWhatSparseTemplatesMissInEachInstrument() {
        double rate = 730;
        SplittableRandom random = new SplittableRandom(3);
        double[][] truths = Stream.generate(
                        () -> new double[] {random.nextDouble(42, 118), random.nextDouble(0.022, 0.058)})
                .limit(12)
                .toArray(double[][]::new);
        Map<String, Recording> files = new TreeMap<>();
        for (String name : List.of("A", "B")) {
            double[] samples = DoubleStream.generate(random::nextGaussian)
                    .limit((int) (140 * rate))
                    .toArray();
            for (int n = 0; n < truths.length; n++) {
                double[] truth = truths[n];
                double phase = random.nextDouble(2 * Math.PI);
                // A burst's energy is rate width sqrt(pi) / 2.
                double size = 40 / Math.sqrt(rate * truth[1] * Math.sqrt(Math.PI) / 2);
                for (int i = -300; i < 300; i++) {
                    samples[(int) (10 * (n + 1) * rate) + i] += size * burst(i / rate, truth[0], truth[1], phase);
                }
            }
            files.put(name, new Scans.Memory(name, 0, rate, samples));
        }
        Spectrum white = new Spectrum(new double[] {0.1, 365}, new double[] {2 / rate, 2 / rate});

        ScanResult result =
                Scans.scan(ScanRequest.of(MODEL).withSpectrum("", white).withSlides(50), Scans.ENGINE, files);

        double sum = 0;
        for (int n = 0; n < truths.length; n++) {
            double[] truth = truths[n];
            assertThat(Scans.near(result, 10.0 * (n + 1))).hasSize(2).allSatisfy(trigger -> {
                assertThat(trigger.parameters().get("tone")).isCloseTo(truth[0], within(0.025 / truth[1]));
                assertThat(trigger.parameters().get("width")).isCloseTo(truth[1], within(0.15 * truth[1]));
                assertThat(trigger.parameters()).containsEntry("fixed", 3.0);
            });
            sum += Scans.near(result, 10.0 * (n + 1)).stream()
                    .mapToDouble(Trigger::snr)
                    .sum();
        }
        assertThat(sum / (2 * truths.length)).isCloseTo(40, within(0.6));
        assertThat(result.events()).filteredOn(event -> event.snr() > 50).hasSize(truths.length);
    }

    @Test
    void itsFileKeepsItsOptionsAndNeedsTheSameProvider() {
        byte[] bytes = ModelFile.encode(MODEL.encode());
        Function<List<SignalFamily>, SearchModel> open =
                present -> ModelKinds.open(ModelFile.decode("m", bytes), Providers.of(present));

        assertThat(ModelFile.encode(open.apply(List.of(new ToneBursts(1))).encode()))
                .isEqualTo(bytes);
        assertThatThrownBy(() -> open.apply(List.of())).hasMessageContaining("needs the plug-in");
        assertThatThrownBy(() -> open.apply(List.of(new ToneBursts(1.01)))).hasMessageContaining("another version");
    }

    @Test
    void aFormulaThatBreaksItsContractIsNamed() {
        assertThatThrownBy(() -> fit(new ToneBursts(Double.NaN), SPARSE))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("'bursts'", "NaN");
        assertThatThrownBy(() ->
                        fit(new ToneBursts(1), SPARSE.withOptions(Options.none().with("top", 10))))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("'bursts'", "the lower first");
    }

    /** A one-second sweep with a flat envelope, at a rate that is given, and with a Jacobian that is scaled. */
    private record FlatSweeps(double rate, double slopeFactor) implements SignalFamily, Family {
        @Override
        public String name() {
            return "sweeps";
        }

        @Override
        public String description() {
            return "For a test";
        }

        @Override
        public List<String> parameters() {
            return List.of("start");
        }

        @Override
        public double sampleRate(Options options) {
            return rate;
        }

        @Override
        public Family formula(Options options) {
            return this;
        }

        @Override
        public double[] lower() {
            return new double[] {40};
        }

        @Override
        public double[] upper() {
            return new double[] {70};
        }

        @Override
        public double[] signal(double[] point) {
            return IntStream.range(0, (int) rate)
                    .mapToDouble(i -> Math.sin(2 * Math.PI * (point[0] + 20 * i / rate) * i / rate))
                    .toArray();
        }

        @Override
        public double[][] jacobian(double[] point) {
            return new double[][] {
                Arrays.stream(Family.super.jacobian(point)[0])
                        .map(slope -> slopeFactor * slope)
                        .toArray()
            };
        }
    }

    @Test
    void aFlatEnvelopeGivesOneTriggerAtItsMiddleHoweverLoud() {
        FlatSweeps sweeps = new FlatSweeps(500, 1);
        double[] samples = DoubleStream.generate(new SplittableRandom(4)::nextGaussian)
                .limit(500 * 200)
                .toArray();
        double[] snrs = {20, 100, 1500};
        for (int n = 0; n < snrs.length; n++) {
            double[] signal = sweeps.signal(new double[] {45 + 9.3 * n});
            for (int i = 0; i < signal.length; i++) {
                samples[500 * 50 * (n + 1) + i] += snrs[n] * signal[i] / Math.sqrt(250);
            }
        }

        InstrumentResult found = Scans.scan(
                ScanRequest.of(fit(sweeps, ScanFitSettings.defaults())), new Scans.Memory("A", 0, 500, samples));

        assertThat(found.gated()).isEmpty();
        assertThat(found.triggers().stream()
                        .filter(trigger -> trigger.stat() > 10)
                        .mapToDouble(Trigger::time)
                        .toArray())
                .containsExactly(new double[] {50.5, 100.5, 150.5}, within(0.05));
    }

    @Test
    void wrongDerivativesAreRefusedAndALostBandOrAliasingIsSaid() {
        assertThatThrownBy(() -> fit(new FlatSweeps(500, -1), SPARSE)).hasMessageContaining("derivative by start");
        assertThat(fit(new FlatSweeps(500, 1), SPARSE).covers()).doesNotContain("poorly");
        assertThat(fit(new FlatSweeps(200, 1), SPARSE).provenance().get("coverage"))
                .contains("aliased");
        FormulaFamily narrow = fit(new FlatSweeps(500, 1), SPARSE.withLowFrequency(60));
        assertThat(narrow.covers()).contains("poorly");
        // The lowest sweep has half its energy above 60 Hz.
        assertThat(narrow.provenance().get("coverage")).containsPattern("holds only 7[0-3]%");
    }

    private static FormulaFamily fit(SignalFamily family, ScanFitSettings settings) {
        return (FormulaFamily)
                new ScanFitter(Providers.load(), Scans.ENGINE, Progress.silent()).fitFamily(family, settings);
    }

    private static double burst(double t, double tone, double width, double phase) {
        return Math.exp(-t * t / (2 * width * width)) * Math.cos(2 * Math.PI * tone * t + phase);
    }
}
