package org.tpopt.cli;

import jakarta.inject.Inject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.core.DetectionStream;
import org.tpopt.core.Model;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.FileFormat;
import org.tpopt.core.io.NpyWriter;
import org.tpopt.core.math.Warmup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

record DetectCommand(
        DetectFlags flags, ModelLoader models, Inputs inputs, Console console, Outputs outputs, Progress progress)
        implements Job {
    private static final double USUAL_FALSE_ALARM = 0.01;

    @Command(name = "detect", description = "Scores each observation, and recovers its signal.")
    static final class DetectFlags extends CommonFlags {
        @Parameters(index = "0", paramLabel = "MODEL", description = "A model from 'tpopt fit'.")
        private Path modelFile;

        @Parameters(index = "1", paramLabel = "OBSERVATIONS", description = "One observation a row.")
        private String observations;

        @Option(
                names = {"-o", "--output"},
                paramLabel = "OUT.csv",
                description = "Default: standard output.")
        private @Nullable Path output;

        @Option(
                names = "--recovered",
                paramLabel = "OUT.npy",
                description = "Also write the recovered unit-norm signals.")
        private @Nullable Path recovered;

        @Option(
                names = "--false-alarm",
                paramLabel = "P",
                description = "The probability that noise alone is 'detected'. Default: 0.01.")
        private @Nullable Double falseAlarm;

        @Option(
                names = "--noise",
                paramLabel = "SIGMA",
                description =
                        "The noise's standard deviation per sample, in the observations' units. Default: estimated.")
        private @Nullable Double noise;

        @Mixin
        private InputFlags reading;

        DetectFlags() {
            super(DetectCommand.class);
        }
    }

    @Inject
    DetectCommand {}

    @Override
    public int run() throws IOException {
        outputs.check(List.of(flags.modelFile.toString(), flags.observations), flags.output, flags.recovered);
        Outputs.checkFormat(flags.output, FileFormat.TEXT);
        Outputs.checkFormat(flags.recovered, FileFormat.NPY);
        Model model = models.load(flags.modelFile.toString(), Model.class);
        double probability =
                flags.falseAlarm != null ? flags.falseAlarm : Math.max(USUAL_FALSE_ALARM, model.leastFalseAlarm());
        double threshold = model.threshold(probability);
        try (SignalReader reader = inputs.open(flags.observations, flags.reading)) {
            DetectionStream stream = new DetectionStream(model, flags.observations, reader);
            Warmup.await();
            double level = flags.noise != null ? flags.noise : stream.estimateNoise();
            DetectionTable table;
            // Neither file appears until both are whole.
            try (AtomicFile rows = flags.output == null ? null : AtomicFile.create(flags.output);
                    AtomicFile signals = flags.recovered == null ? null : AtomicFile.create(flags.recovered)) {
                try (OutputStream csv = rows == null
                                ? console.stream()
                                : FileFormat.text(Objects.requireNonNull(flags.output), rows.open());
                        OutputStream npy = signals == null ? null : signals.open()) {
                    NpyWriter writer = npy == null ? null : new NpyWriter(npy, reader.count(), reader.length());
                    table = new DetectionTable(model.detector().anchors(), threshold, csv, writer);
                    stream.detect(level, table, progress);
                }
                if (signals != null) {
                    signals.commit();
                }
                if (rows != null) {
                    rows.commit();
                }
            }
            if (flags.noise == null && model.noise() > 0) {
                progress.note(describeNoise(level, model));
            }
            progress.note(String.format(
                    Locale.ROOT,
                    "Detected %,d of %,d at a false-alarm probability of %s (score above %.4g).",
                    table.detected(),
                    reader.count(),
                    probability,
                    threshold));
        }
        return 0;
    }

    private static String describeNoise(double estimate, Model model) {
        return estimate == model.noise()
                ? "The noise agrees with the model's level, " + estimate + "."
                : String.format(
                        Locale.ROOT,
                        "The noise is estimated at %.4g, not the model's %s; thresholds follow the estimate. --noise overrides it.",
                        estimate,
                        model.noise());
    }
}
