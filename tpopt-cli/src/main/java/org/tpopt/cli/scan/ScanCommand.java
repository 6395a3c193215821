package org.tpopt.cli.scan;

import com.google.inject.Module;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.cli.CommonFlags;
import org.tpopt.cli.Console;
import org.tpopt.cli.InputFlags;
import org.tpopt.cli.Job;
import org.tpopt.cli.Outputs;
import org.tpopt.scan.RecordingScanner;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanPlan;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public record ScanCommand(
        ScanFlags flags,
        ScanModels models,
        SpectrumReader spectra,
        RecordingScanner scanner,
        Compute compute,
        Options options,
        Console console,
        Outputs outputs,
        Progress progress)
        implements Job {
    @Command(name = "scan", description = "Searches long recordings for signals at unknown times.")
    public static final class ScanFlags extends CommonFlags {
        @Parameters(
                paramLabel = "[H1=]RECORDING",
                arity = "1..*",
                description = "Files in any order; adjacent ones are joined. A label names the detector.")
        private List<String> recordings = new ArrayList<>();

        @Option(
                names = "--model",
                paramLabel = "MODEL",
                order = 1,
                description =
                        "builtin:bbh (black holes; the default), builtin:bns (neutron stars), builtin:cbc (both, and"
                                + " all between), a file from 'tpopt fit --for-scan', or a plug-in's family:NAME.")
        private String model = ScanModel.DEFAULT;

        @Option(
                names = "--threshold",
                paramLabel = "SNR",
                order = 200,
                description =
                        "The least SNR of a trigger. Default: 5. With a model from marks: the least stat; by default, as learnt.")
        private @Nullable Double threshold;

        @Option(
                names = "--cluster-window",
                paramLabel = "SECONDS",
                order = 201,
                description =
                        "Keep only the best trigger within this time. Default: the model's, 1 for the default model.")
        private @Nullable Double clusterWindow;

        @Option(
                names = "--gate",
                paramLabel = "SIGMAS",
                order = 202,
                description =
                        "Cut out whitened data this loud, unless a template explains it; 0 for never. Default: 50.")
        private @Nullable Double gate;

        @Option(names = "--exact", order = 203, description = "Take fewer shortcuts: the slow reference.")
        private boolean exact;

        @Option(
                names = "--max-delay",
                paramLabel = "SECONDS",
                order = 204,
                description = "Between a signal's arrivals at two detectors. Default: light's travel time.")
        private @Nullable Double maxDelay;

        @Option(names = "--slides", paramLabel = "N", order = 205, description = "Time slides, at most. Default: 1000.")
        private @Nullable Integer slides;

        @Option(
                names = "--ranking",
                paramLabel = "NAME",
                order = 206,
                description = "The ranking statistic. Default: coherent.")
        private String ranking = RecordingScanner.DEFAULT_RANKING;

        @Option(
                names = "--background",
                paramLabel = "FILE",
                order = 207,
                description =
                        "Judge events by the file that another run's --save-background wrote. Several are combined.")
        private List<Path> backgrounds = new ArrayList<>();

        @Option(
                names = "--injections",
                paramLabel = "WAVES.hdf",
                order = 209,
                description =
                        "Also scan with the waveforms of 'tpopt-export --injections' added, to measure the sensitivity.")
        private @Nullable Path injections;

        @Option(
                names = "--segments",
                paramLabel = "FILE",
                order = 210,
                description =
                        "Search only these times: a start and an end on each line, segwizard's columns, or GWpy's HDF5.")
        private @Nullable Path segments;

        @Option(
                names = "--veto",
                paramLabel = "[H1=]FILE",
                order = 211,
                description = "Leave out the times in such a file.")
        private List<String> vetoes = new ArrayList<>();

        @Option(
                names = "--population",
                paramLabel = "FILE",
                order = 208,
                description =
                        "The prior: sources before any selection, as CSV or HDF5 with mass1, mass2, spin1z and spin2z.")
        private @Nullable Path population;

        @Option(
                names = "--f-low",
                paramLabel = "HZ",
                order = 310,
                description = "Search only from here up. Default: the model's.")
        private @Nullable Double low;

        @Option(
                names = "--f-high",
                paramLabel = "HZ",
                order = 311,
                description = "Search only up to here. Default: the model's.")
        private @Nullable Double high;

        @Option(
                names = "--raw",
                order = 312,
                description = "The data were never filtered, whitened or filled: seek no sign of it.")
        private boolean raw;

        @Mixin
        private OutputFlags outputs = new OutputFlags();

        @Mixin
        private SpectrumFlags spectra = new SpectrumFlags();

        @Mixin
        private WorkFlags where = new WorkFlags();

        @Mixin
        private InputFlags reading;

        ScanFlags() {
            super(ScanCommand.class);
        }

        @Override
        protected List<Module> modules() {
            return List.of(new ScanWiring(ranking, where.executor()));
        }

        @Override
        protected Options options(Options set) {
            return where.addTo(reading.addTo(set));
        }
    }

    @Inject
    public ScanCommand {}

    @Override
    public int run() throws IOException {
        List<LabelledFile> files =
                flags.recordings.stream().map(LabelledFile::parse).toList();
        flags.where.check();
        List<String> read = new ArrayList<>(flags.spectra.files());
        files.forEach(file -> read.add(file.location()));
        read.add(flags.model);
        flags.vetoes.forEach(veto -> read.add(LabelledFile.parse(veto).location()));
        Stream.concat(flags.backgrounds.stream(), Stream.of(flags.population, flags.injections, flags.segments))
                .filter(Objects::nonNull)
                .map(Path::toString)
                .forEach(read::add);
        flags.outputs.checkWritable(outputs, read);
        List<String> problems;
        ScanModel model = models.load(flags.model);
        flags.outputs.checkSuits(model, flags.injections != null);
        try (ScanPlan plan = scanner.plan(request(model, files))) {
            flags.outputs.checkSuits(plan);
            flags.spectra.checkLabels(plan.instruments());
            if (flags.where.isPart()) {
                problems = flags.where.runPart(plan);
            } else {
                ScanResult result = flags.where.run(plan, flags.outputs.workFolder());
                flags.outputs.write(result, console);
                result.summary().forEach(progress::note);
                problems = result.problems();
            }
        }
        problems.forEach(problem -> console.warn("not searched: " + problem));
        return problems.isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private ScanRequest request(ScanModel model, List<LabelledFile> files) {
        ScanRequest request = ScanRequest.of(model)
                .withExact(flags.exact)
                .withRaw(flags.raw)
                .withBackgrounds(flags.backgrounds)
                .withByChannel(flags.outputs.needChannels())
                .withOptions(options);
        request = flags.threshold == null ? request : request.withThreshold(flags.threshold);
        request = flags.clusterWindow == null ? request : request.withClusterWindow(flags.clusterWindow);
        request = flags.low == null ? request : request.withLowFrequency(flags.low);
        request = flags.high == null ? request : request.withHighFrequency(flags.high);
        request = flags.gate == null ? request : request.withGate(flags.gate);
        request = flags.maxDelay == null ? request : request.withMaxDelay(flags.maxDelay);
        request = flags.slides == null ? request : request.withSlides(flags.slides);
        request = flags.injections == null ? request : request.withInjections(flags.injections);
        if (flags.segments != null) {
            if (!LabelledFile.parse(flags.segments.toString()).instrument().isEmpty()) {
                throw new InputException("There is no file " + flags.segments
                        + ". --segments takes no label: begin each line with its detector instead.");
            }
            request = request.withSegments(flags.segments);
        }
        for (LabelledFile veto : flags.vetoes.stream().map(LabelledFile::parse).toList()) {
            request = request.withVeto(veto.instrument(), veto.path());
        }
        request = flags.population == null ? request : request.withPopulation(flags.population);
        Map<String, List<String>> byLabel = new LinkedHashMap<>();
        files.forEach(file -> byLabel.computeIfAbsent(file.instrument(), unused -> new ArrayList<>())
                .add(file.location()));
        for (Map.Entry<String, List<String>> labelled : byLabel.entrySet()) {
            request = request.withRecordings(labelled.getKey(), labelled.getValue());
        }
        return spectra.read(flags.spectra).addTo(request, compute);
    }
}
