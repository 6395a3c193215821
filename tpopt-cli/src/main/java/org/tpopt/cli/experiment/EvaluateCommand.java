package org.tpopt.cli.experiment;

import jakarta.inject.Inject;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.cli.CommonFlags;
import org.tpopt.cli.Console;
import org.tpopt.cli.InputFlags;
import org.tpopt.cli.Inputs;
import org.tpopt.cli.Job;
import org.tpopt.cli.Outputs;
import org.tpopt.core.Model;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.io.FileFormat;
import org.tpopt.experiments.Evaluation;
import org.tpopt.experiments.Roc;
import org.tpopt.experiments.Trials;
import org.tpopt.report.CsvWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public record EvaluateCommand(
        EvaluateFlags flags,
        ModelLoader models,
        Inputs inputs,
        Compute compute,
        Console console,
        Outputs outputs,
        Progress progress)
        implements Job {
    private static final List<String> FALSE_ALARMS = List.of("0.1", "0.01", "0.001", "0.0001", "0.00001", "0.000001");
    /** A rate is reported where its threshold rests on at least this many false alarms. */
    private static final int LEAST_FALSE_ALARMS = 10;

    @Command(
            name = "evaluate",
            description = "Measures how well a model detects and recovers signals that it has not seen.")
    public static final class EvaluateFlags extends CommonFlags {
        @Parameters(paramLabel = "MODEL", description = "A model from 'tpopt fit'.")
        private Path modelFile;

        @Option(
                names = "--signals",
                paramLabel = "FILE",
                required = true,
                description = "Noiseless test signals, one a row.")
        private String signals;

        @Option(
                names = "--negatives",
                paramLabel = "FILE",
                description =
                        "What must not be detected; scaled and made noisy as the signals are. Default: noise alone.")
        private @Nullable String negatives;

        @Option(
                names = "--noise",
                paramLabel = "SIGMA",
                description =
                        "The standard deviation of the noise added to each sample, for a unit-norm signal. Default:"
                                + " the model's.")
        private @Nullable Double noise;

        @Option(
                names = "--trials",
                paramLabel = "N",
                description =
                        "Observations with a signal, and as many without. Default: 10000, or one a signal if more.")
        private @Nullable Integer count;

        @Option(names = "--seed", paramLabel = "S", description = "Default: 1.")
        private long seed = 1;

        @Option(names = "--roc", paramLabel = "OUT.csv", description = "Also write the whole ROC curve.")
        private @Nullable Path curve;

        @Option(names = "--json", description = "Print JSON.")
        private boolean json;

        @Mixin
        private InputFlags reading;

        EvaluateFlags() {
            super(EvaluateCommand.class);
        }
    }

    @Inject
    public EvaluateCommand {}

    @Override
    public int run() throws IOException {
        List<String> read = new ArrayList<>(List.of(flags.modelFile.toString(), flags.signals));
        if (flags.negatives != null) {
            read.add(flags.negatives);
        }
        outputs.check(read, flags.curve);
        Outputs.checkFormat(flags.curve, FileFormat.TEXT);
        Model model = models.load(flags.modelFile.toString(), Model.class);
        double sigma = flags.noise == null ? model.noise() : flags.noise;
        if (sigma == 0 && flags.negatives == null) {
            throw new InputException("With no noise there is nothing to tell the signals from. Add --negatives FILE, or"
                    + " --noise SIGMA above 0.");
        }
        Trials trials =
                Trials.of(inputs.read(flags.signals, flags.reading), sigma).withSeed(flags.seed);
        trials = flags.count == null ? trials : trials.withCount(flags.count);
        trials = flags.negatives == null ? trials : trials.withNegatives(inputs.read(flags.negatives, flags.reading));
        Detector detector = sigma > 0 ? model.detector(sigma) : model.detector();
        Evaluation result = Evaluation.of(detector, trials, compute, progress);

        Map<String, Double> rates = new LinkedHashMap<>();
        for (String text : FALSE_ALARMS) {
            double probability = Double.parseDouble(text);
            if (Math.round(probability * trials.count()) >= LEAST_FALSE_ALARMS) {
                rates.put(text, result.roc().at(probability).detection());
            }
        }
        if (flags.curve != null) {
            write(result.roc(), flags.curve);
        }
        if (flags.json) {
            Map<String, Object> facts = new LinkedHashMap<>();
            facts.put("noise", sigma);
            facts.put("trials", trials.count());
            facts.put("innerProducts", detector.cost().innerProducts());
            facts.put("auc", result.roc().auc());
            facts.put("match", result.match());
            facts.put("detectionAtFalseAlarm", rates);
            facts.put("parameterErrors", result.parameterErrors());
            console.printJson(facts);
        } else {
            PrintWriter out = console.out();
            out.printf(
                    Locale.ROOT,
                    "%,d trials with a signal and as many without, in noise %s; %d inner products each%n",
                    trials.count(),
                    sigma,
                    detector.cost().innerProducts());
            line("AUC", result.roc().auc(), out);
            rates.forEach((probability, rate) -> line("detected at false alarm " + probability, rate, out));
            line("mean match with the true signal", result.match(), out);
            result.parameterErrors().forEach((name, error) -> line("RMS error of " + name, error, out));
        }
        return 0;
    }

    private static void line(String label, double value, PrintWriter out) {
        out.printf(Locale.ROOT, "%-34s %.5g%n", label, value);
    }

    private static void write(Roc roc, Path file) throws IOException {
        CsvWriter.write(file, table -> {
            table.header(List.of("threshold", "false_alarm", "detection"));
            for (Roc.Point point : roc.points()) {
                table.verbatim("" + (float) point.threshold())
                        .verbatim("" + point.falseAlarm())
                        .verbatim("" + point.detection())
                        .endRow();
            }
        });
    }
}
