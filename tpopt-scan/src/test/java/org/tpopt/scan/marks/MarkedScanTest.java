package org.tpopt.scan.marks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tpopt.scan.marks.Wavelets.BAND;
import static org.tpopt.scan.marks.Wavelets.NAMES;
import static org.tpopt.scan.marks.Wavelets.fit;
import static org.tpopt.scan.marks.Wavelets.record;
import static org.tpopt.scan.marks.Wavelets.rows;
import static org.tpopt.scan.marks.Wavelets.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Mark;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.core.Engine;
import org.tpopt.core.ModelLoader;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanPlan;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Scans.Memory;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.marks.Wavelets.Wavelet;
import org.tpopt.scan.network.rank.Coherent;
import org.tpopt.scan.pipeline.ThreadExecutor;

/** Fits to marks among {@link Wavelets}, and scans others like them. */
class MarkedScanTest {
    private final MarkedModel oneMark = fit(List.of(Wavelet.of(30.013, 100)), BAND);

    @Test
    void oneMarkFindsOthersWithTheirTimeAmplitudeAndOptimalSnr() throws IOException {
        List<Wavelet> hidden = List.of(Wavelet.of(20.004, 10), Wavelet.of(50.5071, 400), Wavelet.of(90.3, 2));

        List<Trigger> found = scan(oneMark, record(120, 2, hidden)).triggers();

        assertThat(found).zipSatisfy(hidden, (trigger, wavelet) -> {
            assertThat(trigger.time()).isCloseTo(wavelet.time(), within(0.004));
            assertThat(trigger.amplitude())
                    .isCloseTo(wavelet.height() / 100, within(0.01 * wavelet.height() / 100 + 0.006));
            assertThat(trigger.snr()).isCloseTo(wavelet.snr(), within(0.08 * wavelet.snr() + 2.5));
            assertThat(trigger.label()).isEqualTo("forth");
        });
    }

    @Test
    void inNoiseTheStatisticIsAStandardNormalSnr() throws IOException {
        ScanResult result =
                scan(ScanRequest.of(oneMark).withThreshold(3).withClusterWindow(0.5), record(4000, 3, List.of()));

        // Rice's formula: a Gaussian process crosses z upward f exp(-z^2 / 2) times a second, with f near 11 Hz here.
        assertThat((double) result.triggers().stream()
                        .filter(trigger -> trigger.stat() > 3.5)
                        .count())
                .isCloseTo(4000 * 11.2 * Math.exp(-3.5 * 3.5 / 2), withinPercentage(40));
        assertThat(result.triggers())
                .allMatch(trigger -> trigger.stat() < oneMark.criteria().threshold());
    }

    @Test
    void theDelaysBetweenChannelsTellTwoKindsApart() throws IOException {
        MarkedModel model = fit(List.of(Wavelet.of(20, 50), new Wavelet(40, 50, 0, true)), BAND);

        ScanResult result = scan(
                model,
                record(100, 4, List.of(new Wavelet(25, 4, 0, true), Wavelet.of(50, 4), new Wavelet(75, 30, 0, true))));

        assertThat(result.triggers()).extracting(Trigger::label).containsExactly("back", "forth", "back");
        assertThat(result.summary()).contains("3 triggers in 96 seconds: 2 back, 1 forth.");
        assertThat(result.report()).contains("east", "north", "up", "like the mark back at 40.000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing", "NaN", "constant", "dead", "deaf", "loud", "spikes"})
    void aFaultyChannelDropsOutAndRaisesNoTrigger(String fault) throws IOException {
        List<Wavelet> hidden = List.of(Wavelet.of(30, 4), Wavelet.of(100, 4), Wavelet.of(140, 4));
        Map<String, Recording> files = record(200, 5, hidden);
        double[] samples = ((Memory) files.get("north")).samples();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 60 * 250; i < 170 * 250; i++) {
            samples[i] = switch (fault) {
                case "constant" -> 5000;
                case "dead" -> 0.003 * random.nextGaussian();
                case "deaf" -> 0.2 * random.nextGaussian();
                case "loud" -> 300 * random.nextGaussian();
                case "spikes" -> i % 1777 == 0 ? 1e4 : samples[i];
                default -> Double.NaN;
            };
        }
        if (fault.equals("missing")) {
            files.remove("north");
        }

        ScanResult result = scan(oneMark, files);

        assertThat(result.triggers()).zipSatisfy(hidden, (trigger, wavelet) -> {
            assertThat(trigger.time()).isCloseTo(wavelet.time(), within(0.01));
            assertThat(trigger.amplitude()).isCloseTo(0.04, within(0.01));
        });
        if (List.of("missing", "NaN", "constant").contains(fault)) {
            assertThat(result.warnings()).singleElement().asString().contains("north");
        }
    }

    @ParameterizedTest
    @CsvSource({"0, NONE", "3.14159, SIGN", "2.4, PHASE"})
    void whetherPhaseAndSignAreFreeIsLearnt(double turn, PhaseFreedom freedom) throws IOException {
        List<Wavelet> marked = IntStream.range(0, 8)
                .mapToObj(i -> new Wavelet(10 + 25 * i, 20, i * turn, false))
                .toList();

        MarkedModel model = fit(marked, BAND);

        assertThat(model.criteria().freedom()).isEqualTo(freedom);
        Wavelet hidden = new Wavelet(30, 10, 11.5 * turn - (freedom == PhaseFreedom.SIGN ? turn / 2 : 0), false);
        assertThat(scan(model, record(60, 6, List.of(hidden))).triggers())
                .singleElement()
                .satisfies(trigger -> {
                    assertThat(trigger.amplitude()).isCloseTo(0.5, withinPercentage(8));
                    double first = model.templates()
                            .get(((MarkMatch) trigger).template())
                            .marks()[0];
                    double own = marked.get((int) (first / 25)).phase();
                    assertThat(Math.cos(own + trigger.phase() - hidden.phase())).isGreaterThan(0.9);
                });
    }

    @Test
    void signalsThatFillTheirRecordingTeachTheirSizeTheirBandAndTheThreshold() throws IOException {
        List<Wavelet> train = IntStream.range(0, 60)
                .mapToObj(i -> Wavelet.of(5 + 3 * i, 20 + i % 3))
                .toList();

        MarkedModel model = fit(train, ScanFitSettings.defaults());

        assertThat(model.isCrowded()).isTrue();
        assertThat(model.criteria().isStereotyped()).isTrue();
        assertThat(model.layout().band().low()).isBetween(1.0, 7.0);
        assertThat(model.layout().band().high()).isBetween(14.0, 22.0);
        assertThat(model.provenance().get(MarkedModel.SELF_TEST))
                .contains("60 of 60 marks are found", "have 0 other triggers");
        // The faint one has an SNR of 15, but is not of the family's size.
        assertThat(scan(model, record(40, 7, List.of(Wavelet.of(10, 19), Wavelet.of(20, 3), Wavelet.of(30, 24))))
                        .triggers())
                .extracting(trigger -> Math.round(trigger.time()))
                .containsExactly(10L, 30L);
        assertThat(scan(model, record(100, 7, List.of(Wavelet.of(20, 2)))).warnings())
                .singleElement()
                .asString()
                .contains("far fewer");
    }

    @Test
    void rareSignalsOfOneSizeKeepAThresholdAboveTheNoiseAndAllowLargerOnes() throws IOException {
        List<Wavelet> marked =
                IntStream.range(0, 24).mapToObj(i -> Wavelet.of(30 + 60 * i, 3)).toList();
        // Each is picked twice.
        List<Mark> marks = marked.stream()
                .flatMap(one -> Stream.of(one.mark(), new Mark(one.time() + 0.01, "")))
                .toList();

        MarkedModel model = fit(record(1500, 1, marked), marks, BAND);

        assertThat(model.marks()).hasSize(24);
        assertThat(model.criteria().isStereotyped()).isTrue();
        assertThat(scan(model, record(1500, 2, List.of(Wavelet.of(100, 3), Wavelet.of(200, 90))))
                        .triggers())
                .extracting(trigger -> Math.round(trigger.time()))
                .containsExactly(100L, 200L);
    }

    @Test
    void theOneLiveChannelOfThreeIsEnough() throws IOException {
        Map<String, Recording> files = record(100, 2, List.of(Wavelet.of(50, 6)));
        for (String name : List.of("north", "up")) {
            double[] samples = ((Memory) files.get(name)).samples();
            SplittableRandom random = new SplittableRandom(name.length());
            Arrays.setAll(samples, i -> 0.001 * random.nextGaussian());
        }

        ScanResult result = scan(oneMark, files);

        assertThat(result.triggers()).singleElement().matches(trigger -> Math.abs(trigger.time() - 50) < 0.01);
        assertThat(result.warnings()).singleElement().asString().contains("north, up");
    }

    @Test
    void anExampleDoesNotFindItself() {
        assertThat(fit(List.of(Wavelet.of(20, 3), new Wavelet(40, 3, 0, true)), BAND)
                        .provenance()
                        .get(MarkedModel.SELF_TEST))
                .contains("0 of 2 marks are found");
    }

    @Test
    void anchorsThreadsPartsAndSavingChangeNothing(@TempDir Path folder) throws IOException {
        MarkedModel model = fit(
                IntStream.range(0, 6)
                        .mapToObj(i -> new Wavelet(10 + 25 * i + 0.003 * i, 20, 0.1 * i, i % 2 == 0))
                        .toList(),
                BAND);
        // One is on the border of two spans.
        Map<String, Recording> files =
                record(2000, 8, List.of(Wavelet.of(500, 2.5), Wavelet.of(1000, 5), new Wavelet(1700, 3, 0, true)));
        List<String> plain = rows(scan(model, files));
        assertThat(model.cells()).hasSize(2);
        assertThat(plain).hasSize(4);

        model.save(folder.resolve("model"));
        ScanModel loaded = new ModelLoader(Providers.load(), Scans.ENGINE)
                .load(folder.resolve("model").toString(), ScanModel.class);
        assertThat(rows(scan(ScanRequest.of(loaded).withExact(true), files))).isEqualTo(plain);
        try (Engine engine = Engine.create(3, Engine.Mode.SCALAR);
                ScanPlan plan = Scans.scanner(files::get, new Coherent(), new ThreadExecutor(), engine)
                        .plan(ScanRequest.of(loaded).withRecordings(NAMES))) {
            plan.runPart(1, 2, folder.resolve("work"));
            assertThat(rows(plan.run(folder.resolve("work")))).isEqualTo(plain);
        }
    }

    @Test
    void theFirstVersionOfTheFileStillFindsItsSignal() throws Exception {

        Path file = Path.of(MarkedScanTest.class.getResource("wavelet-v1.tpopt").toURI());
        ScanModel model = new ModelLoader(Providers.load(), Scans.ENGINE).load(file.toString(), ScanModel.class);

        assertThat(scan(model, record(60, 9, List.of(Wavelet.of(30, 50)))).triggers())
                .singleElement()
                .satisfies(trigger -> {
                    assertThat(trigger.amplitude()).isCloseTo(0.5, withinPercentage(3));
                    assertThat(trigger.label()).isEqualTo("forth");
                });
    }

    @Test
    void whatCannotWorkIsRefusedWithItsCause() {
        Map<String, Recording> files = record(60, 1, List.of());
        assertThatThrownBy(() -> fit(files, List.of(new Mark(7200.5, "")), BAND))
                .hasMessageContainingAll("none of the marks", "`marks-unit=ms`");
        assertThatThrownBy(() -> fit(files, List.of(new Mark(0.1, "")), BAND)).hasMessageContaining("unbroken data");
        assertThatThrownBy(() -> fit(files, List.of(new Mark(30, "")), BAND.withHighFrequency(200)))
                .hasMessageContaining("half the rate");
        assertThatThrownBy(() -> scan(ScanRequest.of(oneMark).withGate(10), files))
                .hasMessageContaining("Leave out");
        assertThatThrownBy(() -> scan(oneMark, Map.of("a", new Memory("west", 0, 100, new double[9000]))))
                .hasMessageContainingAll("east, north, up", "west");
        assertThatThrownBy(() -> scan(oneMark, Map.of("a", new Memory("up", 0, 100, new double[9000]))))
                .hasMessageContaining("nothing to search");
    }
}
