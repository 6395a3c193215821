package org.tpopt.cli;

import com.google.inject.Module;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Sources;
import org.tpopt.cli.scan.ScanDemo;
import org.tpopt.cli.scan.ScanWiring;
import org.tpopt.core.Engine;
import org.tpopt.core.Model;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.experiments.Evaluation;
import org.tpopt.experiments.Trials;
import org.tpopt.experiments.rivals.Bank;
import org.tpopt.experiments.rivals.Rivals;
import org.tpopt.scan.RecordingScanner;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

record DemoCommand(
        DemoFlags flags,
        Sources sources,
        Fitter fitter,
        ScanDemo scan,
        Engine engine,
        Options options,
        Console console,
        Progress progress)
        implements Job {
    static final String FAMILY = "builtin:bbh";

    private static final double NOISE = 0.1;
    private static final int UNSEEN = 1000;
    private static final int TRIALS = 2000;
    private static final int TIMED_ROWS = 480;
    private static final int BANK = 512;
    private static final int COMPONENTS = 48;
    private static final long TIMING_NANOS = 700_000_000;

    @Command(
            name = "demo",
            description = "Fits, detects and scans on the built-in family, beside a matched-filter bank.")
    static final class DemoFlags extends CommonFlags {
        @Option(
                names = {"-o", "--output"},
                paramLabel = "DIR",
                description = "Keep the model, the observations and the scan's report here.")
        private @Nullable Path output;

        DemoFlags() {
            super(DemoCommand.class);
        }

        @Override
        protected List<Module> modules() {
            return List.of(
                    new FitWiring(),
                    new ScanWiring(RecordingScanner.DEFAULT_RANKING, RecordingScanner.DEFAULT_EXECUTOR));
        }
    }

    @Inject
    DemoCommand {}

    @Override
    public int run() throws IOException {
        Path folder = flags.output != null ? AtomicFile.folder(flags.output) : Files.createTempDirectory("tpopt-demo");
        try {
            compare(folder);
            console.out().println();
            scan.run(folder);
            console.out()
                    .println(
                            flags.output == null
                                    ? "\nTo keep the files and the scan's report, add -o DIR."
                                    : "\nThe files are in " + folder + ". Try:\n  tpopt detect "
                                            + folder.resolve("demo.tpopt") + " " + folder.resolve("observations.npy"));
        } finally {
            if (flags.output == null) {
                delete(folder);
            }
        }
        return 0;
    }

    private void compare(Path folder) throws IOException {
        Examples family = sources.read(Input.of(FAMILY)).normalised();
        int count = family.signals().rows();
        Examples known = family.select(IntStream.range(UNSEEN, count).toArray());
        Examples unseen = family.select(IntStream.range(0, UNSEEN).toArray());

        progress.note("Fitting on " + known.signals().rows() + " PyCBC waveforms of black-hole mergers.");
        Model model =
                fitter.fit(known, FitSettings.defaults().withOptions(options).withNoise(NOISE));
        model.save(folder.resolve("demo.tpopt"));
        Path observations = folder.resolve("observations.npy");
        new Simulation(TIMED_ROWS, NOISE, 0.5, 1)
                .write(unseen, observations, folder.resolve("truth.csv"), engine, progress);
        Matrix timed = sources.read(Input.of(observations)).signals();

        progress.note("Placing a bank of " + BANK + " templates, and comparing.");
        Bank bank = Rivals.of(known, engine).placed(BANK, 1, NOISE);
        Trials trials = Trials.of(unseen, NOISE).withCount(TRIALS).inMemory(engine);
        List<String> lines = new ArrayList<>();
        double slowest = 0;
        for (DemoRow entry : List.of(
                new DemoRow("Matched filter, " + BANK + " templates", bank),
                new DemoRow("The same on " + COMPONENTS + " SVD components", bank.compressed(COMPONENTS, engine)),
                new DemoRow("TpopT", model.detector()))) {
            Evaluation result = Evaluation.of(entry.detector(), trials, engine, progress);
            double micros = microsecondsEach(entry.detector(), timed);
            slowest = lines.isEmpty() ? micros : slowest;
            lines.add(String.format(
                    Locale.ROOT,
                    "%-32s %7.4f %6.3f %9d %9.1f %7.1fx",
                    entry.name(),
                    result.roc().auc(),
                    result.match(),
                    entry.detector().cost().innerProducts(),
                    micros,
                    slowest / micros));
        }
        console.out()
                .printf(
                        Locale.ROOT,
                        "%n%,d observations of unseen waveforms and %,d of noise alone, at noise %s; one thread, %s.%n%n",
                        TRIALS,
                        TRIALS,
                        NOISE,
                        engine.description());
        console.out().printf("%-32s %7s %6s %9s %9s %8s%n", "", "AUC", "match", "products", "us each", "speed");
        lines.forEach(console.out()::println);
    }

    private record DemoRow(String name, Detector detector) {}

    /** The best of repeated passes, so that the first, which the JIT has not yet compiled, do not count. */
    private static double microsecondsEach(Detector detector, Matrix observations) {
        Detections found = Detections.of(observations.rows());
        long best = Long.MAX_VALUE;
        long start = System.nanoTime();
        do {
            long before = System.nanoTime();
            detector.detect(observations, found);
            best = Math.min(best, System.nanoTime() - before);
        } while (System.nanoTime() - start < TIMING_NANOS);
        return best / 1e3 / observations.rows();
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
