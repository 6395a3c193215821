package org.tpopt.scan.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.scan.Scans.ENGINE;
import static org.tpopt.scan.Scans.MODEL;
import static org.tpopt.scan.Scans.REQUEST;
import static org.tpopt.scan.Scans.START;
import static org.tpopt.scan.Scans.near;
import static org.tpopt.scan.Scans.scan;
import static org.tpopt.scan.Scans.signal;
import static org.tpopt.scan.Scans.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.core.Engine;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.ScanPlan;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Scans.Memory;
import org.tpopt.scan.data.LabelledInput;
import org.tpopt.scan.data.SampleClock;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanPlan;
import org.tpopt.scan.data.TimeSelection;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NewSnr;
import org.tpopt.scan.network.rank.PlainSnr;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.network.report.EventPlot;
import org.tpopt.scan.pipeline.ThreadExecutor;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.scan.spi.SpanJob;

class SpansTest {
    /** One peak is on the boundary of the two spans, and one chirp straddles the files that the tests cut. */
    private static final Injection[] SIGNALS = {signal(300, 0.6, 14), signal(201, 0.95, 14)};

    private static final Memory WHOLE = simulate("H1", 1024, 600, SIGNALS);
    private static final InstrumentResult EXPECTED = scan(WHOLE);

    @TempDir
    Path folder;

    /** Counts the spans that it is given to search, and apart from them the batches of posteriors. */
    private static final class CountingExecutor implements SpanExecutor {
        private int given;
        private int posteriors;
        private boolean lazy;

        @Override
        public String name() {
            return "counting";
        }

        @Override
        public String description() {
            return "For a test";
        }

        @Override
        public List<Option<?>> options() {
            return List.of(Option.text("machine", "changes nothing"));
        }

        @Override
        public void execute(SpanJob job, Options options, Compute compute) {
            boolean searches = ModelFile.decode("a task", job.task(0)).kind().equals("span");
            given += searches ? job.spans() : 0;
            posteriors += searches ? 0 : job.spans();
            if (!lazy) {
                new ThreadExecutor().execute(job, options, compute);
            }
        }
    }

    private final CountingExecutor executor = new CountingExecutor();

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
            assertThat(scan(REQUEST, engine, files).triggers()).isEqualTo(EXPECTED.triggers());
        }
    }

    @Test
    void optimisingReachesTheExactSearchsSnr() {
        Injection[] signals = IntStream.range(0, 10)
                .mapToObj(i -> signal(12 + 8 * i, i / 9.5, 9))
                .toArray(Injection[]::new);
        Memory recording = simulate("L1", 1024, 92, signals);
        InstrumentResult fast = scan(recording);
        InstrumentResult exact = scan(REQUEST.withExact(true).withClusterWindow(1), recording);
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
        RankedTrigger trigger = near(scan(files.get("a")), loud.time()).get(0);

        SpanPlan spans = SpanPlan.of(
                List.of(new LabelledInput("", "a")),
                TimeSelection.ALL,
                Scans.pipeline(REQUEST, files).inputs,
                MODEL,
                Progress.silent());

        EventPlot plot = new EventReader(Scans.pipeline(REQUEST, files), spans)
                .plots(List.of(trigger))
                .get(trigger);

        double left = 0;
        double energy = 0;
        for (int i = 0; i < plot.times().length; i++) {
            left += Math.pow(plot.data()[i] - plot.waveform()[i], 2);
            energy += Math.pow(plot.data()[i], 2);
        }
        assertThat(left).isLessThan(0.1 * energy);
    }

    @Test
    void recordingsWithNoNameMayNotOverlap() {
        Memory bare = new Memory("", 0, 1024, WHOLE.samples());
        assertThatThrownBy(() -> scan(REQUEST, ENGINE, Map.of("a", bare, "b", bare)))
                .hasMessageContaining("a and b cover the same times");
    }

    @Test
    void aFileThatFailsIsNamedAndTheRestIsSearched() throws IOException {
        Map<String, Recording> files = Map.of("a", WHOLE.part(0, 400), "b", WHOLE.part(400, 600));

        ScanResult result = runAfterFailures(files, Integer.MAX_VALUE);

        assertThat(result.problems()).containsExactly("b does not exist.");
        assertThat(Intervals.total(result.searched("H1"))).isBetween(390.0, 400.0);
        assertThat(near(result, START + 300)).hasSize(1);
        executor.given = 0;
        assertThat(run(REQUEST, files, new NewSnr()).triggers()).isEqualTo(EXPECTED.triggers());
        assertThat(executor.given).isEqualTo(1);
    }

    @Test
    void aReadErrorThatPassesCostsNoData() throws IOException {
        ScanResult result = runAfterFailures(Map.of("a", WHOLE.part(0, 400), "b", WHOLE.part(400, 600)), 2);

        assertThat(result.problems()).isEmpty();
        assertThat(result.triggers()).isEqualTo(EXPECTED.triggers());
    }

    @Test
    void finishedSpansAreReusedOnlyByTheSameScan() throws IOException {
        Map<String, Recording> files = Map.of("a", WHOLE);
        try (ScanPlan plan = plan(REQUEST, files::get, Scans.names(files), new NewSnr())) {
            assertThat(plan.runPart(1, 2, folder)).isEmpty();
        }
        assertThat(run(REQUEST, files, new NewSnr()).triggers()).isEqualTo(EXPECTED.triggers());
        assertThat(executor.given).isEqualTo(2);

        try (Stream<Path> kept = Files.list(folder)) {
            Files.write(
                    kept.filter(file -> file.toString().endsWith(".span"))
                            .findFirst()
                            .orElseThrow(),
                    new byte[] {1});
        }
        ScanRequest elsewhere = REQUEST.withOptions(Options.none().with("counting.machine", "another"));
        assertThat(run(elsewhere, files, new NewSnr()).triggers()).isEqualTo(EXPECTED.triggers());
        assertThat(executor.given).isEqualTo(3);
        assertThat(executor.posteriors).isEqualTo(2);

        executor.lazy = true;
        assertNothingReused(REQUEST.withOptions(Options.none().with("rate", 2)), files);
        assertNothingReused(REQUEST.withThreshold(5.5), files);
        assertNothingReused(REQUEST, Map.of("other", WHOLE));
        assertThat(run(REQUEST, files, new PlainSnr()).triggers())
                .hasSizeGreaterThan(2)
                .allMatch(one -> one.stat() == one.snr());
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
    void aSpanHasEveryFileThatItsMarginsTouchAndSurvivesBeingSent() {
        Map<String, Recording> files = new HashMap<>();
        IntStream.range(0, 300).forEach(i -> files.put("file " + i, WHOLE.part(2 * i, 2 * i + 2)));

        List<Span> spans = spans(files).spans();

        assertThat(spans).hasSize(2).allSatisfy(span -> {
            long margin = span.layout(MODEL).margin() + 64L;
            assertThat(span.pieces())
                    .extracting(Span.Piece::location)
                    .containsExactlyElementsOf(IntStream.range(0, 300)
                            .filter(i -> 2048L * (i + 1) > span.from() - margin && 2048L * i < span.to() + margin)
                            .mapToObj(i -> "file " + i)
                            .toList());
        });
    }

    @Test
    void fewerSpansFitInTheHeapWhereTheTemplatesAreLong() {
        List<Span> spans = List.of(new Span(
                "H1",
                new SampleClock(0, 1024),
                0,
                1 << 19,
                List.of(new Span.Piece("a", 0, "", 0, 0, 1 << 19, new SampleClock(0, 1024)))));
        ScanRequest minutes = ScanRequest.of(Scans.builtIn("builtin:bns"));

        double usual = Scans.pipeline(REQUEST, Map.of()).tasksThatFit(spans, 2L << 30);
        assertThat(usual).isBetween(10.0, 40.0);
        assertThat(Scans.pipeline(minutes, Map.of()).tasksThatFit(spans, 2L << 30))
                .isBetween(1.0, usual / 1.5);
    }

    @Test
    void aRankingThatIsNotFiniteIsRefusedByName() {
        RankingStatistic broken = new RankingStatistic() {
            @Override
            public String name() {
                return "broken";
            }

            @Override
            public String description() {
                return "For a test";
            }

            @Override
            public Ranker ranker(Options options) {
                return measurement -> Math.sqrt(6 - measurement.snr());
            }
        };

        assertThatThrownBy(() -> run(REQUEST, Map.of("a", WHOLE), broken))
                .hasMessageContainingAll("'broken'", "NaN", "H1");
    }

    @Test
    void everyFileThatWasOpenedIsClosedEvenAfterTheReport() throws IOException {
        AtomicInteger open = new AtomicInteger();
        Memory brief = WHOLE.part(180, 220);
        Function<String, Recording> files = name -> {
            open.incrementAndGet();
            return new Watched(brief, open::decrementAndGet, () -> {});
        };

        ScanResult result =
                Scans.scanner(files, new NewSnr(), executor, ENGINE).scan(REQUEST.withRecordings(List.of("a")));

        assertThat(open).hasValue(0);
        assertThat(result.report()).contains("recovered waveforms");
        assertThat(open).hasValue(0);
    }

    /** A recording that tells when it is closed or read. */
    private record Watched(Recording inner, Runnable closing, Runnable reading) implements Recording {
        @Override
        public String detector() {
            return inner.detector();
        }

        @Override
        public double start() {
            return inner.start();
        }

        @Override
        public double rate() {
            return inner.rate();
        }

        @Override
        public long length() {
            return inner.length();
        }

        @Override
        public void read(long first, int count, double[] into, int offset) throws IOException {
            reading.run();
            inner.read(first, count, into, offset);
        }

        @Override
        public void close() {
            closing.run();
        }
    }

    /** Scans while the first few reads of the file b fail. */
    private ScanResult runAfterFailures(Map<String, Recording> files, int failures) throws IOException {
        AtomicInteger left = new AtomicInteger(failures);
        Map<String, Recording> failing = new HashMap<>(files);
        failing.put("b", new Watched(files.get("b"), () -> {}, () -> {
            if (left.getAndDecrement() > 0) {
                throw new InputException("b does not exist.");
            }
        }));
        return run(REQUEST, failing, new NewSnr());
    }

    /** An executor that does nothing must be blamed for both spans. */
    private void assertNothingReused(ScanRequest request, Map<String, Recording> files) {
        assertThatThrownBy(() -> run(request, files, new NewSnr()))
                .hasMessageContaining("'counting' left 2 spans unfinished");
    }

    private ScanResult run(ScanRequest request, Map<String, Recording> files, RankingStatistic ranking)
            throws IOException {
        try (ScanPlan plan = plan(request, files::get, Scans.names(files), ranking)) {
            return plan.run(folder);
        }
    }

    private ScanPlan plan(
            ScanRequest request, Function<String, Recording> files, List<String> names, RankingStatistic ranking) {
        return Scans.scanner(files, ranking, executor, ENGINE).plan(request.withRecordings(names));
    }

    private static SpanPlan spans(Map<String, Recording> files) {
        List<LabelledInput> inputs = Scans.names(files).stream()
                .map(name -> new LabelledInput("", name))
                .toList();
        return SpanPlan.of(inputs, TimeSelection.ALL, Scans.pipeline(REQUEST, files).inputs, MODEL, Progress.silent());
    }
}
