package org.tpopt.scan;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.core.Engine;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.model.ScanModelFile;
import org.tpopt.scan.run.Findings;
import org.tpopt.scan.run.OpenInputs;
import org.tpopt.scan.run.Plan;
import org.tpopt.scan.run.ScanResult;
import org.tpopt.scan.run.ScanSettings;
import org.tpopt.scan.run.SpanExecutor;
import org.tpopt.scan.run.SpanScanner;
import org.tpopt.scan.search.Trigger;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.Simulator;

/** Simulated recordings in memory, and scans of them. */
public final class Fixtures {
    public static final ScanModel MODEL = ScanModelFile.embedded();
    public static final Engine ENGINE = Engine.create(1, Engine.Mode.AUTO);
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

    private Fixtures() {}

    public static Memory simulate(String detector, double rate, int seconds, Injection... injections) {
        float[] samples = new Simulator(MODEL, Simulator::advancedLigo, rate, 3)
                .samples(detector, START, (int) (seconds * rate), List.of(injections), ENGINE);
        double[] wide = new double[samples.length];
        Arrays.setAll(wide, i -> samples[i]);
        return new Memory(detector, START, rate, wide);
    }

    /** A signal some seconds after the start, whose template is a fraction of the way from shortest to longest. */
    public static Injection signal(double seconds, double fraction, double snr) {
        return new Injection(
                START + seconds, (int) (fraction * (MODEL.templates().size() - 1)), snr, 1);
    }

    public static Findings scan(Recording recording) {
        return scan(ScanSettings.defaults(MODEL), recording);
    }

    public static Findings scan(ScanSettings settings, Recording recording) {
        return scan(MODEL, settings, ENGINE, Map.of("memory", recording))
                .findings()
                .get(0);
    }

    public static ScanResult scan(ScanModel model, ScanSettings settings, Engine engine, Map<String, Recording> files) {
        try (OpenInputs inputs = inputs(files)) {
            SpanExecutor executor = SpanExecutor.local(new SpanScanner(model, settings, inputs, engine), engine);
            Plan plan = Plan.of(sources(files), inputs, model, Progress.silent());
            return ScanResult.of(plan, executor, Optional.empty(), settings.clusterWindow(), Progress.silent());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static OpenInputs inputs(Map<String, Recording> files) {
        return new OpenInputs(name -> List.of(
                Optional.ofNullable(files.get(name)).orElseThrow(() -> new InputException(name + " does not exist."))));
    }

    public static List<Plan.Source> sources(Map<String, Recording> files) {
        return new TreeMap<>(files)
                .keySet().stream().map(name -> new Plan.Source("", name)).toList();
    }

    public static List<Trigger> near(Findings findings, double time) {
        return findings.triggers().stream()
                .filter(t -> Math.abs(t.time() - time) < 0.1)
                .toList();
    }
}
