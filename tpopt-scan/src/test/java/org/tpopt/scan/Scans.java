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
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.data.Assumptions;
import org.tpopt.scan.data.SpanLayout;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.charts.ChartFamily;
import org.tpopt.scan.model.ModelKinds;
import org.tpopt.scan.network.NetworkPipeline;
import org.tpopt.scan.network.NetworkScans;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NewSnr;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.ScanSetup;
import org.tpopt.scan.pipeline.ThreadExecutor;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.Simulator;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SpanExecutor;

/** Simulated recordings in memory, and scans of them. */
public final class Scans {
    public static final Engine ENGINE = Engine.create(1, Engine.Mode.AUTO);
    public static final Sources SOURCES = new Sources(Providers.load());
    public static final ChartFamily MODEL = builtIn(ScanModel.DEFAULT);
    public static final ScanRequest REQUEST = ScanRequest.of(MODEL);
    public static final long START = 1_100_000_000;

    /** The first templates, of over 350 solar masses, have most of their SNR within a few hertz of the band's edge. */
    public static final int HEAVIEST = 9;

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

    public static ChartFamily builtIn(String name) {
        return new ModelLoader(Providers.load(), ENGINE).load(name, ChartFamily.class);
    }

    /** The family that the entries of a model file hold. */
    public static TemplateFamily open(ModelData data) {
        return (TemplateFamily) ModelKinds.open(data, Providers.load());
    }

    public static ScanSettings settings(ScanRequest request) {
        return request.settings(new NewSnr());
    }

    public static NetworkPipeline pipeline(ScanRequest request, Map<String, Recording> files) {
        Providers providers = Providers.of(List.of(new MemorySource(files::get)));
        ScanSetup setup =
                new ScanSetup(request.model(), settings(request).spans(), Options.none(), providers, ENGINE.simd());
        return new NetworkPipeline(setup, (TemplateFamily) request.model(), Progress.silent());
    }

    public static Memory simulate(String detector, double rate, int seconds, Injection... injections) {
        double[] samples = new Simulator(MODEL, Simulator::advancedLigo, rate, 3)
                .samples(detector, START, (int) (seconds * rate), List.of(injections), ENGINE);
        return new Memory(detector, START, rate, samples);
    }

    /**
     * A signal some seconds after the start, whose template is a fraction of the way from the shortest to the longest, among
     * those that are not {@link #HEAVIEST}.
     */
    public static Injection signal(double seconds, double fraction, double snr) {
        return new Injection(
                START + seconds, HEAVIEST + (int) (fraction * (MODEL.templates().size() - 1 - HEAVIEST)), snr, 1);
    }

    /** The whole of a recording that is at the rate at which it is searched. */
    public static Whitened whiten(TemplateFamily model, Recording recording) throws IOException {
        return Whitened.read(
                        recording,
                        SpanLayout.of(model, recording.rate(), ""),
                        0,
                        (int) recording.length(),
                        new Assumptions(model, Optional.empty(), Band.ALL, false),
                        new ArrayList<>())
                .orElseThrow();
    }

    public static InstrumentResult scan(Recording recording) {
        return scan(REQUEST, recording);
    }

    public static InstrumentResult scan(ScanRequest request, Recording recording) {
        return first(request, Map.of("memory", recording));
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

    /** What a scan finds in the first instrument. */
    public static InstrumentResult first(ScanRequest request, Map<String, Recording> files) {
        return NetworkScans.run(request, files).instruments().get(0);
    }

    public static List<RankedTrigger> near(InstrumentResult findings, double time) {
        return findings.triggers().stream()
                .filter(t -> Math.abs(t.time() - time) < 0.1)
                .toList();
    }

    public static List<Trigger> near(ScanResult result, double time) {
        return result.triggers().stream()
                .filter(t -> Math.abs(t.time() - time) < 0.1)
                .toList();
    }
}
