package org.tpopt.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.SignalReader;
import org.tpopt.core.Model;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.NpyWriter;
import org.tpopt.core.math.Warmup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "detect", description = "Scores each observation, and recovers its signal.")
final class DetectCommand extends Job {
    private static final double USUAL_FALSE_ALARM = 0.01;
    /** The noise is estimated from this many runs of rows, spread evenly over the file. */
    private static final int NOISE_RUNS = 16;

    private static final int VALUES_PER_RUN = 1 << 16;
    private static final int MOST_ROWS_PER_RUN = 256;

    /** Standard output takes no more, so there is no use in going on. */
    static final class OutputClosed extends IOException {
        private static final long serialVersionUID = 1;
    }

    @Parameters(index = "0", paramLabel = "MODEL", description = "A model from 'tpopt fit'.")
    private Path modelFile;

    @Parameters(index = "1", paramLabel = "OBSERVATIONS", description = "One observation a row.")
    private String observations;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.csv",
            description = "Default: standard output.")
    private @Nullable Path output;

    @Option(names = "--recovered", paramLabel = "OUT.npy", description = "Also write the recovered unit-norm signals.")
    private @Nullable Path recovered;

    @Option(
            names = "--false-alarm",
            paramLabel = "P",
            description = "The probability that noise alone is 'detected'. Default: 0.01.")
    private @Nullable Double falseAlarm;

    @Option(
            names = "--noise",
            paramLabel = "SIGMA",
            description = "The noise's standard deviation per sample, in the observations' units. Default: estimated.")
    private @Nullable Double noise;

    @Mixin
    private InputOptions inputs;

    @Override
    protected int run(Context context) throws IOException {
        Outputs.check(List.of(modelFile.toString(), observations), output, recovered);
        Model model = context.loadModel(modelFile);
        double probability = falseAlarm != null ? falseAlarm : Math.max(USUAL_FALSE_ALARM, model.leastFalseAlarm());
        double threshold = model.threshold(probability);
        try (SignalReader reader = context.sources().openSignals(inputs.input(observations, context))) {
            check(reader, model);
            Warmup.await();
            double level = noise != null ? noise : model.estimateNoise(sample(reader));
            long detected = write(reader, model.detector(level), threshold, context);
            if (noise == null && model.noise() > 0) {
                context.progress()
                        .note(
                                level == model.noise()
                                        ? "The noise agrees with the model's level, " + level + "."
                                        : String.format(
                                                Locale.ROOT,
                                                "The noise is estimated at %.4g, not the model's %s; thresholds follow"
                                                        + " the estimate. --noise overrides it.",
                                                level,
                                                model.noise()));
            }
            context.progress()
                    .note(String.format(
                            Locale.ROOT,
                            "Detected %,d of %,d at a false-alarm probability of %s (score above %.4g).",
                            detected,
                            reader.count(),
                            probability,
                            threshold));
        }
        return 0;
    }

    private void check(SignalReader reader, Model model) {
        if (reader.count() == 0) {
            throw new InputException(observations + " holds no observations. Give at least one row.");
        }
        Batches.requireLength(observations, reader.count(), reader.length(), model.detector());
        if (reader.sampleRate().isPresent() && model.sampleRate().isPresent()) {
            double given = reader.sampleRate().getAsDouble();
            double fitted = model.sampleRate().getAsDouble();
            if (Math.abs(given / fitted - 1) > 1e-6) {
                throw new InputException(observations + " is sampled at " + given + " Hz, but the model at " + fitted
                        + " Hz. Resample the observations, or fit at their rate.");
            }
        }
    }

    private static Matrix sample(SignalReader reader) throws IOException {
        int length = reader.length();
        int run = Math.max(1, Math.min(MOST_ROWS_PER_RUN, VALUES_PER_RUN / length));
        int total = (int) Math.min(reader.count(), (long) NOISE_RUNS * run);
        Matrix sample = Matrix.zeros(total, length);
        float[] buffer = new float[run * length];
        for (int row = 0; row < total; row += run) {
            int rows = Math.min(run, total - row);
            reader.read(row * reader.count() / total, rows, buffer);
            System.arraycopy(buffer, 0, sample.data(), row * length, rows * length);
        }
        return sample;
    }

    /** Neither file appears until both are whole. */
    private long write(SignalReader reader, Detector detector, double threshold, Context context) throws IOException {
        try (AtomicFile table = output == null ? null : AtomicFile.create(output);
                AtomicFile signals = recovered == null ? null : AtomicFile.create(recovered)) {
            long detected;
            try (OutputStream csv = table == null ? null : table.open();
                    OutputStream npy = signals == null ? null : signals.open()) {
                DetectionStream.Sink sink = csv == null
                        ? (text, length) -> print(new String(text, 0, length, StandardCharsets.UTF_8), context.out())
                        : (text, length) -> csv.write(text, 0, length);
                NpyWriter writer = npy == null ? null : new NpyWriter(npy, reader.count(), reader.length());
                detected = new DetectionStream(observations, reader, detector, threshold, sink, writer)
                        .run(context.engine(), context.progress());
            }
            if (signals != null) {
                signals.commit();
            }
            if (table != null) {
                table.commit();
            }
            return detected;
        }
    }

    private static void print(String text, PrintWriter out) throws IOException {
        out.write(text);
        if (out.checkError() || System.out.checkError()) {
            throw new OutputClosed();
        }
    }
}
