package org.tpopt.cli.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.cli.Context;
import org.tpopt.cli.InputOptions;
import org.tpopt.cli.Job;
import org.tpopt.core.Engine;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.output.Outcome;
import org.tpopt.scan.output.Summary;
import org.tpopt.scan.rank.Coincidences;
import org.tpopt.scan.run.OpenInputs;
import org.tpopt.scan.run.Plan;
import org.tpopt.scan.run.ScanResult;
import org.tpopt.scan.run.ScanSettings;
import org.tpopt.scan.run.SpanExecutor;
import org.tpopt.scan.run.SpanScanner;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "scan", description = "Searches long recordings for signals at unknown times.")
public final class ScanCommand extends Job {
    @Parameters(
            paramLabel = "[H1=]RECORDING",
            arity = "1..*",
            description = "Files in any order; adjacent ones are joined. A label names the detector.")
    private List<String> recordings = new ArrayList<>();

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            order = 1,
            description = "From 'tpopt fit --for-scan'. Default: binary black holes of 10 to 100 solar masses each.")
    private @Nullable Path modelFile;

    @Option(
            names = "--threshold",
            paramLabel = "SNR",
            order = 200,
            description = "The least SNR of a trigger. Default: 5.")
    private double threshold = ScanSettings.THRESHOLD;

    @Option(
            names = "--cluster-window",
            paramLabel = "SECONDS",
            order = 201,
            description = "Keep only the best trigger within this time. Default: the model's, 1 for the default model.")
    private @Nullable Double clusterWindow;

    @Option(
            names = "--gate",
            paramLabel = "SIGMAS",
            order = 202,
            description = "Cut out whitened data this loud, unless a template explains it; 0 for never. Default: 50.")
    private double gate = ScanSettings.GATE;

    @Option(names = "--exact", order = 203, description = "Correlate every template by FFT: the slow reference.")
    private boolean exact;

    @Option(
            names = "--max-delay",
            paramLabel = "SECONDS",
            order = 204,
            description = "Between a signal's arrivals at two detectors. Default: light's travel time.")
    private @Nullable Double maxDelay;

    @Option(names = "--slides", paramLabel = "N", order = 205, description = "Time slides, at most. Default: 200.")
    private int slides = Coincidences.SLIDES;

    @Mixin
    private ScanOutputs outputs = new ScanOutputs();

    @Mixin
    private SpectrumOptions spectra = new SpectrumOptions();

    @Mixin
    private WorkOptions where = new WorkOptions();

    @Mixin
    private InputOptions reading = new InputOptions();

    @Override
    protected int run(Context context) throws IOException {
        return scan(context, context.progress()::note);
    }

    /** Scans, gives the lines of the summary to {@code summary}, and returns the exit status. */
    int scan(Context context, Consumer<String> summary) throws IOException {
        List<Plan.Source> sources = recordings.stream()
                .map(Labelled::parse)
                .map(file -> new Plan.Source(file.detector(), file.location()))
                .toList();
        check(sources);
        ScanModel model = ScanModels.load(modelFile);
        Coincidences coincidences =
                new Coincidences(model, Ranges.checkIfGiven("--max-delay", maxDelay, 0, 1e6), slides);
        double window = Ranges.checkIfGiven("--cluster-window", clusterWindow, 1e-9, 1e6)
                .orElse(model.clusterWindow());
        Input pattern = reading.input("", context);
        try (OpenInputs inputs = opener(pattern, context)) {
            Plan plan = Plan.of(sources, inputs, model, context.progress());
            outputs.checkSuits(plan);
            ScanSettings settings = new ScanSettings(threshold, window, gate, exact, spectra.read(plan.detectors()));
            Engine.Mode mode = context.engine().simd() ? Engine.Mode.AUTO : Engine.Mode.SCALAR;
            Cluster.Work work =
                    new Cluster.Work(model, settings, pattern.options().asMap(), context.plugins(), mode);
            SpanScanner scanner = new SpanScanner(model, settings, inputs, context.engine());
            Plan share = where.share(plan);
            ScanResult result = ScanResult.of(
                    share,
                    where.cluster(work).orElseGet(() -> SpanExecutor.local(scanner, context.engine())),
                    where.store(plan, outputs.workFolder(), work),
                    window,
                    context.progress());
            if (where.isPart()) {
                summary.accept("Finished " + share.spans().size() + " of the scan's "
                        + plan.spans().size() + " spans.");
            } else if (result.searchedNothing()) {
                throw nothingToSearch(sources, plan.shortest(model), result);
            } else {
                Outcome outcome = new Outcome(
                        model, result, coincidences.find(result.findings(), context.engine(), context.progress()));
                outputs.write(outcome, plan, scanner, coincidences.timeError(), context);
                Summary.lines(outcome).forEach(summary);
            }
            result.problems().forEach(problem -> context.err().println("tpopt: not searched: " + problem));
            context.err().flush();
            return result.problems().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
        }
    }

    private void check(List<Plan.Source> sources) throws IOException {
        Ranges.check("--threshold", threshold, 3, 1e6);
        Ranges.check("--slides", slides, 1, 1e6);
        if (gate != 0) {
            Ranges.check("--gate", gate, 5, 1e12);
        }
        where.check();
        List<String> read = new ArrayList<>(spectra.files());
        sources.forEach(source -> read.add(source.location()));
        if (modelFile != null) {
            read.add(modelFile.toString());
        }
        outputs.checkWritable(read);
    }

    /** A file may be opened many times, but its source has its say only once. */
    private static OpenInputs opener(Input pattern, Context context) {
        Set<String> seen = ConcurrentHashMap.newKeySet();
        return new OpenInputs(location -> context.sources()
                .openRecordings(new Input(
                        location, pattern.options(), seen.add(location) ? pattern.progress() : Progress.silent())));
    }

    private static InputException nothingToSearch(List<Plan.Source> sources, double shortest, ScanResult result) {
        if (!result.problems().isEmpty()) {
            return new InputException(result.problems().get(0));
        }
        return new InputException(String.format(
                Locale.ROOT,
                "%s%s holds nothing to search: the data are all NaN, zero, constant or marked unfit, or have no"
                        + " unbroken %.4g s, which this model needs. Check the recording.",
                sources.get(0).location(),
                sources.size() > 1 ? ", like the other recordings," : "",
                shortest));
    }
}
