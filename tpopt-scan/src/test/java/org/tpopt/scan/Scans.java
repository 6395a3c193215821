package org.tpopt.scan;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.ModelLoader;
import org.tpopt.scan.condition.Assumptions;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.NewSnr;
import org.tpopt.scan.rank.RankedTrigger;
import org.tpopt.scan.read.SpanLayout;
import org.tpopt.scan.run.ThreadExecutor;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.Simulator;
import org.tpopt.scan.sink.NetworkResults;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SpanExecutor;

/** Simulated recordings in memory, and scans of them. */
public final class Scans {
    public static final Engine ENGINE = Engine.create(1, Engine.Mode.AUTO);
    public static final Sources SOURCES = new Sources(Providers.load());
    public static final TemplateSet MODEL =
            TemplateSet.of(new ModelLoader(Providers.load(), ENGINE).load(ScanModel.DEFAULT, ScanModel.class));
    public static final ScanRequest REQUEST = ScanRequest.of(MODEL);
    public static final long START = 1_100_000_000;

    public record Memory(String detector, double start, double rate, double[] samples) implements Recording {
        @Override
        public long length() {
            return samples.length;
        }

        @Override
        public void read(long first, int count, double[] into, int offset) {
            System.arraycopy(samples, (int) first, into, offset, count);
        }

        @Override
        public void close() {}

        /** Seconds {@code from} to {@code to} after the start. */
        public Memory part(double from, double to) {
            return new Memory(
                    detector, start + from, rate, Arrays.copyOfRange(samples, (int) (from * rate), (int) (to * rate)));
        }
    }

    /** Reads what a function gives for a location. */
    public record MemorySource(Function<String, Recording> files) implements SignalSource {
        @Override
        public String name() {
            return "memory";
        }

        @Override
        public String description() {
            return "For a test";
        }

        @Override
        public boolean recognises(Input input) {
            return true;
        }

        @Override
        public List<Recording> openRecordings(Input input) {
            return List.of(Optional.ofNullable(files.apply(input.location()))
                    .orElseThrow(() -> new InputException(input.location() + " does not exist.")));
        }
    }

    private Scans() {}

    public static Memory simulate(String detector, double rate, int seconds, Injection... injections) {
        double[] samples = new Simulator(MODEL, Simulator::advancedLigo, rate, 3)
                .samples(detector, START, (int) (seconds * rate), List.of(injections), ENGINE);
        return new Memory(detector, START, rate, samples);
    }

    /** A signal some seconds after the start, whose template is a fraction of the way from shortest to longest. */
    public static Injection signal(double seconds, double fraction, double snr) {
        return new Injection(
                START + seconds, (int) (fraction * (MODEL.templates().size() - 1)), snr, 1);
    }

    /** The whole of a recording that is at the rate at which it is searched. */
    public static Whitened whiten(TemplateSet model, Recording recording) throws IOException {
        return Whitened.read(
                        recording,
                        SpanLayout.of(model, recording.rate(), ""),
                        0,
                        (int) recording.length(),
                        Assumptions.of(model, Optional.empty()),
                        new ArrayList<>())
                .orElseThrow();
    }

    public static Findings scan(Recording recording) {
        return scan(REQUEST, recording);
    }

    public static Findings scan(ScanRequest request, Recording recording) {
        return first(scan(request, ENGINE, Map.of("memory", recording)));
    }

    public static ScanResult scan(ScanRequest request, Engine engine, Map<String, Recording> files) {
        try {
            return scanner(files::get, new NewSnr(), new ThreadExecutor(), engine)
                    .scan(request.withRecordings(names(files)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static RecordingScanner scanner(
            Function<String, Recording> files, RankingStatistic ranking, SpanExecutor executor, Engine engine) {
        return new RecordingScanner(
                Providers.of(List.of(new MemorySource(files))), ranking, executor, engine, Progress.silent());
    }

    public static List<String> names(Map<String, Recording> files) {
        return files.keySet().stream().sorted().toList();
    }

    /** What was found in the first instrument. */
    public static Findings first(ScanResult result) {
        return ((NetworkResults) result.results()).findings(result.instruments().get(0));
    }

    public static List<RankedTrigger> near(Findings findings, double time) {
        return findings.triggers().stream()
                .filter(t -> Math.abs(t.time() - time) < 0.1)
                .toList();
    }
}
