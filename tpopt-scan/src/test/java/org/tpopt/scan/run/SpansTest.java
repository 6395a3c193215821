package org.tpopt.scan.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.scan.Fixtures.ENGINE;
import static org.tpopt.scan.Fixtures.MODEL;
import static org.tpopt.scan.Fixtures.START;
import static org.tpopt.scan.Fixtures.near;
import static org.tpopt.scan.Fixtures.scan;
import static org.tpopt.scan.Fixtures.signal;
import static org.tpopt.scan.Fixtures.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.core.Engine;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.Fixtures;
import org.tpopt.scan.Fixtures.Memory;
import org.tpopt.scan.condition.Interval;
import org.tpopt.scan.search.Trigger;
import org.tpopt.scan.simulate.Injection;

class SpansTest {
    private static final ScanSettings SETTINGS = ScanSettings.defaults(MODEL);

    /** One peak is on the boundary of the two spans, and one chirp straddles the files that the tests cut. */
    private static final Injection[] SIGNALS = {signal(300, 0.6, 14), signal(201, 0.95, 14)};

    private static final Memory WHOLE = simulate("H1", 1024, 600, SIGNALS);
    private static final Findings EXPECTED = scan(WHOLE);

    @TempDir
    Path folder;

    @Test
    void signalsOnBoundariesAreFoundOnce() {
        assertThat(EXPECTED.searched()).hasSize(1);
        for (Injection signal : SIGNALS) {
            assertThat(near(EXPECTED, signal.time())).singleElement().matches(t -> t.snr() > 11);
        }
    }

    @Test
    void filesThreadsAndArithmeticChangeNothing() {
        Map<String, Recording> files =
                Map.of("c", WHOLE.part(0, 200), "b", WHOLE.part(200, 450), "a", WHOLE.part(440, 600));
        try (Engine engine = Engine.create(3, Engine.Mode.SCALAR)) {
            assertThat(scan(MODEL, SETTINGS, engine, files).findings().get(0).triggers())
                    .isEqualTo(EXPECTED.triggers());
        }
    }

    @Test
    void optimisingReachesTheExactSearchsSnr() {
        Injection[] signals = IntStream.range(0, 10)
                .mapToObj(i -> signal(12 + 8 * i, i / 9.5, 9))
                .toArray(Injection[]::new);
        Memory recording = simulate("L1", 1024, 92, signals);
        Findings fast = scan(recording);
        Findings exact = scan(new ScanSettings(5, 1, 50, true, Map.of()), recording);
        double ratio = 0;
        for (Injection signal : signals) {
            ratio += near(fast, signal.time()).get(0).snr()
                    / near(exact, signal.time()).get(0).snr()
                    / signals.length;
        }
        assertThat(ratio).isCloseTo(1, within(0.015));
    }

    @Test
    void theRecoveredWaveformLiesOverTheData() throws IOException {
        Injection loud = signal(30, 0.02, 60);
        Map<String, Recording> files = Map.of("a", simulate("H1", 1024, 64, loud));
        Trigger trigger = near(scan(files.get("a")), loud.time()).get(0);
        try (OpenInputs inputs = Fixtures.inputs(files)) {
            SpanScanner.Closeup closeup = new SpanScanner(MODEL, SETTINGS, inputs, ENGINE)
                    .closeup(plan(files).spans().get(0), trigger)
                    .orElseThrow();
            double left = 0;
            double energy = 0;
            for (int i = 0; i < closeup.times().length; i++) {
                left += Math.pow(closeup.data()[i] - closeup.waveform()[i], 2);
                energy += Math.pow(closeup.data()[i], 2);
            }
            assertThat(left).isLessThan(0.1 * energy);
        }
    }

    @Test
    void recordingsWithNoNameMayNotOverlap() {
        Memory bare = new Memory("", 0, 1024, WHOLE.samples());
        assertThatThrownBy(() -> scan(MODEL, SETTINGS, ENGINE, Map.of("a", bare, "b", bare)))
                .hasMessageContaining("a and b cover the same times");
    }

    @Test
    void aFileThatFailsIsNamedAndTheRestIsSearched() throws IOException {
        Map<String, Recording> files = Map.of("a", WHOLE.part(0, 400), "b", WHOLE.part(400, 600));
        Plan plan = plan(files);
        SpanStore store = new SpanStore(folder, MODEL, SETTINGS, "");
        ScanResult result = run(plan, Map.of("a", files.get("a")), store, new ArrayList<>());
        assertThat(result.problems()).containsExactly("b does not exist.");
        assertThat(Interval.total(result.findings().get(0).searched())).isBetween(390.0, 400.0);
        assertThat(near(result.findings().get(0), START + 300)).hasSize(1);
        List<Span> redone = new ArrayList<>();
        assertThat(triggers(run(plan, files, store, redone))).isEqualTo(EXPECTED.triggers());
        assertThat(redone).containsExactly(plan.spans().get(1));
    }

    @Test
    void finishedSpansAreReusedOnlyByTheSameScan() throws IOException {
        Map<String, Recording> files = Map.of("a", WHOLE);
        Plan plan = plan(files);
        SpanStore store = new SpanStore(folder, MODEL, SETTINGS, "");
        List<Span> done = new ArrayList<>();
        run(plan.share(1, 2), files, store, done);
        assertThat(triggers(run(plan, files, store, done))).isEqualTo(EXPECTED.triggers());
        assertThat(done).containsExactly(plan.spans().get(1), plan.spans().get(0));

        Span span = plan.spans().get(0);
        assertThat(store.find(span)).isPresent();
        assertThat(new SpanStore(folder, MODEL, SETTINGS, "rate=2").find(span)).isEmpty();
        assertThat(new SpanStore(folder, MODEL, new ScanSettings(5.5, 1, 50, false, Map.of()), "").find(span))
                .isEmpty();
        assertThat(store.find(plan(Map.of("other", WHOLE)).spans().get(0))).isEmpty();
        try (Stream<Path> kept = Files.list(folder)) {
            Files.write(kept.findFirst().orElseThrow(), new byte[] {1});
        }
        assertThat(triggers(run(plan, files, store, done))).isEqualTo(EXPECTED.triggers());
        assertThat(done).hasSize(3);
    }

    @Test
    void aFingerprintSeesAChangeThatKeepsSizeAndTime() throws IOException {
        Path file = Files.writeString(folder.resolve("a"), "one");
        FileTime time = Files.getLastModifiedTime(file);
        String before = Fingerprints.ofInput(file.toString());
        Files.setLastModifiedTime(Files.writeString(file, "two"), time);
        assertThat(Fingerprints.ofInput(file.toString())).isNotEqualTo(before);
    }

    @Test
    void aSpanSurvivesBeingSent() throws IOException {
        Span span = plan(Map.of("a", WHOLE.part(0, 200), "b", WHOLE.part(200, 600)))
                .spans()
                .get(0);
        assertThat(Span.decode(ModelFile.decode("", ModelFile.encode(span.encode()))))
                .isEqualTo(span);
    }

    private static Plan plan(Map<String, Recording> files) throws IOException {
        try (OpenInputs inputs = Fixtures.inputs(files)) {
            return Plan.of(Fixtures.sources(files), inputs, MODEL, Progress.silent());
        }
    }

    private static ScanResult run(Plan plan, Map<String, Recording> files, SpanStore store, List<Span> done)
            throws IOException {
        try (OpenInputs inputs = Fixtures.inputs(files)) {
            SpanExecutor local = SpanExecutor.local(new SpanScanner(MODEL, SETTINGS, inputs, ENGINE), ENGINE);
            SpanExecutor noting = (spans, finished) -> {
                done.addAll(spans);
                local.execute(spans, finished);
            };
            return ScanResult.of(plan, noting, Optional.of(store), SETTINGS.clusterWindow(), Progress.silent());
        }
    }

    private static List<Trigger> triggers(ScanResult result) {
        return result.findings().get(0).triggers();
    }
}
