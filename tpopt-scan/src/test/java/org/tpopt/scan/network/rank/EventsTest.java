package org.tpopt.scan.network.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Compute;
import org.tpopt.api.Options;
import org.tpopt.api.Recording;
import org.tpopt.core.Engine;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.Event;
import org.tpopt.scan.ScanPlan;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.pipeline.ThreadExecutor;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.Simulator;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.scan.spi.SpanJob;

/** Whole scans of several instruments. Most use a model of one pulse, which is quick to search. */
class EventsTest {
    private static final TemplateFamily PULSE = pulse();
    private static final ScanRequest LOW =
            ScanRequest.of(PULSE).withThreshold(3.8).withSlides(100);
    private static final double RATE = 128;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"H1 L1", "H1 L1 V1", "A B"})
    void inNoiseEventsComeAsOftenAsTheirFalseAlarmRatesSay(String names) throws IOException {
        int seconds = 4000;
        Map<String, Recording> files = new HashMap<>();
        for (String name : names.split(" ", -1)) {
            // They start apart, so that their spans differ, and so does who is observing.
            files.put(name, record(name, seconds).part(300.0 * files.size(), seconds));
        }

        List<Event> events = scan(LOW, files).events().stream()
                .filter(event -> event.triggers().size() > 1)
                .toList();

        assertThat(events).hasSizeGreaterThan(200);
        for (double expected : new double[] {10, 40, 150}) {
            long seen = events.stream()
                    .filter(event -> event.far() * (seconds - 300) <= expected)
                    .count();
            assertThat((double) seen).isCloseTo(expected, within(3 * Math.sqrt(expected)));
        }
    }

    @Test
    void aSignalIsOneEventOfAllWhoObserveItHoweverQuiet() throws IOException {
        Injection[] loud = {signal(100, 14), signal(250, 14), signal(350, 14)};
        Map<String, Recording> files = Map.of(
                "a", record("A", 400, loud),
                "b", record("B", 400, signal(100.03, 12), signal(250, 2.5)).part(0, 300),
                "c", record("C", 400, signal(99.98, 9)).part(0, 200));

        List<Event> events = scan(ScanRequest.of(PULSE), files).events().stream()
                .filter(event -> event.snr() > 8)
                .toList();

        assertThat(events).extracting(event -> event.triggers().size()).containsExactly(3, 2, 1);
        assertThat(events.get(0).triggers())
                .extracting(trigger -> trigger.time() - Scans.START)
                .usingElementComparator((a, b) -> Math.abs(a - b) < 0.01 ? 0 : Double.compare(a, b))
                .containsExactly(100.0, 100.03, 99.98);
        assertThat(events.get(0).louderSlides()).isZero();

        assertThat(events.get(1).triggers().get(1).snr()).isBetween(1.5, 5.0);
        assertThat(events.get(2).far()).isGreaterThan(1.0 / 400).isLessThan(3.0 / 400);
    }

    @Test
    void takingConfidentEventsOutMakesNoNoiseSignificant() throws IOException {
        int runs = 300;
        int fooled = 0;
        for (int run = 0; run < runs; run++) {
            Injection[] signals = IntStream.range(0, run % 13)
                    .mapToObj(i -> signal(10 + 4 * i + 0.37 * i * i % 1, 10 + 2 * i))
                    .toArray(Injection[]::new);
            // The noise goes by the name.
            Map<String, Recording> files =
                    Map.of("a", record("A" + run, 64, signals), "b", record("B" + run, 64, signals));
            boolean any = scan(LOW.withSlides(1000), files).events().stream()
                    .filter(event -> Arrays.stream(signals).allMatch(one -> Math.abs(one.time() - event.time()) > 0.2))
                    .anyMatch(event -> event.far() * 56 <= 0.01);
            fooled += any ? 1 : 0;
        }
        assertThat(fooled).isLessThanOrEqualTo(7);
    }

    @Test
    void aLongDelayIsSearchedWhole() throws IOException {
        Map<String, Recording> files =
                Map.of("a", record("A", 400, signal(100, 9)), "b", record("B", 400, signal(102, 8)));

        List<Event> loud = scan(ScanRequest.of(PULSE).withMaxDelay(3), files).events().stream()
                .filter(event -> event.snr() > 7)
                .toList();

        assertThat(loud)
                .singleElement()
                .satisfies(event -> assertThat(event.triggers().get(1).time()
                                - event.triggers().get(0).time())
                        .isCloseTo(2, within(0.01)));
    }

    @Test
    void confidentEventsLeaveTheBackground() throws IOException {
        Injection[] signals = IntStream.range(1, 20)
                .mapToObj(i -> signal(50 * i + 0.37 * i * i % 7, 5 + 0.5 * i))
                .toArray(Injection[]::new);
        Map<String, Recording> files = Map.of("a", record("A", 1000, signals), "b", record("B", 1000, signals));

        List<Event> events = scan(ScanRequest.of(PULSE), files).events();

        // A slide of the loudest signal against noise alone would outrank every one of these.
        assertThat(events.stream().filter(event -> event.snr() > 8.5 && event.snr() < 13))
                .hasSizeGreaterThan(4)
                .allMatch(event -> event.louderSlides() == 0);
        // Nor do they pass for a tail of the noise.
        assertThat(events)
                .filteredOn(event -> event.snr() > 13)
                .isNotEmpty()
                .allSatisfy(event -> assertThat(event.stat()).isCloseTo(event.snr(), withinPercentage(10)));
    }

    @Test
    void aLouderSignalRanksHigherAndIsNeverTakenForTheNoisesTail() throws IOException {
        List<Double> stats = new ArrayList<>();
        for (double snr : new double[] {9, 20, 40, 150}) {
            Injection signal = Scans.signal(20, 0.5, snr);
            Map<String, Recording> files =
                    Map.of("a", Scans.simulate("H1", 1024, 40, signal), "b", Scans.simulate("L1", 1024, 40, signal));

            Event top = scan(Scans.REQUEST, files).events().stream()
                    .max(Comparator.comparingDouble(Event::stat))
                    .orElseThrow();

            assertThat(top.time()).isCloseTo(signal.time(), within(0.05));
            assertThat(top.louderSlides()).isZero();
            assertThat(top.stat()).isCloseTo(top.snr(), withinPercentage(20));
            stats.add(top.stat());
        }
        assertThat(stats).isSorted();
    }

    @Test
    void aBandTooHighForFewLagsStillSpansTheEarth() throws IOException {
        TemplateFamily wide = Scans.open(PULSE.encode().putNumber("high", 900));
        Map<String, Recording> files = new HashMap<>();
        for (String name : List.of("H1", "K1", "L1", "V1")) {
            files.put(name, record(name, 2048, 20, signal(10, 9)));
        }

        assertThat(scan(ScanRequest.of(wide).withSlides(50), files).events())
                .filteredOn(event -> event.snr() > 14)
                .singleElement()
                .matches(event -> event.triggers().size() == 4);
    }

    @Test
    void aSavedBackgroundJudgesAnotherRunOfTheSameSearchOnly() throws IOException {
        Map<String, Recording> noise = Map.of("a", record("H1", 600), "b", record("L1", 600));
        Path file = folder.resolve("background");
        ScanResult own = scan(LOW, noise);
        own.writeBackground(file);
        ScanRequest judged = LOW.withBackground(file);

        assertThat(scan(judged, noise).events()).hasSizeGreaterThan(10).isEqualTo(own.events());
        Map<String, Recording> brief =
                Map.of("a", record("H1", 60, signal(30, 9)), "b", record("L1", 60, signal(30, 9)));
        assertThat(scan(judged, brief).events().stream()
                        .mapToDouble(Event::far)
                        .min()
                        .orElseThrow())
                .isCloseTo(1 / (100 * 600.0), withinPercentage(3));
        assertThatThrownBy(() -> scan(judged.withThreshold(4), noise))
                .hasMessageContainingAll(file.toString(), "`threshold` 3.8", "4.0");
        assertThatThrownBy(() -> scan(judged, Map.of("a", record("H1", 60), "b", record("V1", 60))))
                .hasMessageContaining("[H1, V1]");
        Map<String, Recording> strain =
                Map.of("a", Scans.simulate("H1", 1024, 20), "b", Scans.simulate("L1", 1024, 20));
        assertThatThrownBy(() -> scan(Scans.REQUEST.withBackground(file), strain))
                .hasMessageContaining("the model");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 500));
        assertThatThrownBy(() -> scan(judged, noise)).hasMessageContaining("damaged");
    }

    @Test
    void aBackgroundWithNoSharedTimeJudgesNoCoincidence() throws IOException {
        Path file = folder.resolve("apart");
        scan(
                        LOW,
                        Map.of(
                                "a",
                                record("H1", 200).part(0, 90),
                                "b",
                                record("L1", 200).part(100, 200)))
                .writeBackground(file);

        assertThatThrownBy(() -> scan(
                        LOW.withBackground(file), Map.of("a", record("H1", 60, signal(30, 9)), "b", record("L1", 60))))
                .hasMessageContaining("no time in which two detectors");
    }

    @Test
    void withNoRoomForASlideNoRateIsClaimed() throws IOException {
        Map<String, Recording> files = Map.of("a", record("A", 40, signal(20, 9)), "b", record("B", 40, signal(20, 9)));

        assertThat(scan(LOW.withMaxDelay(25), files).events())
                .isNotEmpty()
                .allMatch(event -> event.louderSlides() > 0 && event.far() > 1.0 / 40);
    }

    @Test
    void aBackgroundOfTheFirstVersionStillOpens() throws Exception {
        // Of 100 slides of 100 s.
        Path file = Path.of(getClass().getResource("pulse-v1.background").toURI());
        Map<String, Recording> files =
                Map.of("a", record("H1", 100, signal(30, 9)), "b", record("L1", 100, signal(30, 9)));

        assertThat(scan(LOW.withBackground(file), files).events().stream()
                        .mapToDouble(Event::far)
                        .min()
                        .orElseThrow())
                .isCloseTo(1e-4, withinPercentage(10));
        // Noise gets the rates that it did when the file was new. The scan warns that they are approximate.
        Map<String, Recording> noise = Map.of("a", record("H1", 100), "b", record("L1", 100));
        ScanResult judged = scan(LOW.withBackground(file), noise);
        assertThat(judged.warnings()).singleElement().asString().contains("an earlier version", "approximate");
        assertThat(judged.events().stream().mapToInt(Event::louderSlides).sum()).isCloseTo(2152, withinPercentage(5));
    }

    @Test
    void threadsArithmeticJobsAndResumingChangeNoEvent() throws IOException {
        Map<String, Recording> files = Map.of(
                "a",
                Scans.simulate("H1", 1024, 100, Scans.signal(40, 0.1, 7)),
                "b",
                Scans.simulate("L1", 2000, 90, Scans.signal(40, 0.1, 7)));
        List<Event> expected = scan(Scans.REQUEST, files).events();

        try (Engine engine = Engine.create(3, Engine.Mode.SCALAR);
                ScanPlan plan = Scans.scanner(files::get, new Coherent(), new ThreadExecutor(), engine)
                        .plan(Scans.REQUEST.withRecordings(Scans.names(files)))) {
            for (int job = 0; job < 4; job++) {
                plan.runPart(job % 2, 2, folder);
            }
        }
        // The merge has only the posteriors left to do.
        SpanExecutor idle = new SpanExecutor() {
            @Override
            public String name() {
                return "idle";
            }

            @Override
            public String description() {
                return "For a test";
            }

            @Override
            public void execute(SpanJob job, Options options, Compute compute) {
                if (ModelFile.decode("a task", job.task(0)).kind().equals("posterior")) {
                    new ThreadExecutor().execute(job, options, compute);
                }
            }
        };
        try (ScanPlan plan = Scans.scanner(files::get, new Coherent(), idle, Scans.ENGINE)
                .plan(Scans.REQUEST.withRecordings(Scans.names(files)))) {
            assertThat(plan.run(folder).events()).isNotEmpty().isEqualTo(expected);
        }
    }

    private static Injection signal(double seconds, double snr) {
        return new Injection(Scans.START + seconds, 0, snr, 1);
    }

    private static Scans.Memory record(String instrument, int seconds, Injection... signals) {
        return record(instrument, RATE, seconds, signals);
    }

    private static Scans.Memory record(String instrument, double rate, int seconds, Injection... signals) {
        double[] samples = new Simulator(PULSE, hertz -> 1, rate, 2)
                .samples(instrument, Scans.START, (int) (seconds * rate), List.of(signals), Scans.ENGINE);
        return new Scans.Memory(instrument, Scans.START, rate, samples);
    }

    private static ScanResult scan(ScanRequest request, Map<String, Recording> files) throws IOException {
        return Scans.scanner(files::get, new Coherent(), new ThreadExecutor(), Scans.ENGINE)
                .scan(request.withRecordings(Scans.names(files)));
    }

    private static TemplateFamily pulse() {
        try (InputStream in = EventsTest.class.getResourceAsStream("/org/tpopt/scan/model/pulse-v1.tpopt")) {
            return Scans.open(ModelFile.decode("v1", in.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
