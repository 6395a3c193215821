package org.tpopt.cli;

import com.google.inject.Module;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Sources;
import org.tpopt.cli.scan.MarkFlags;
import org.tpopt.cli.scan.ScanFitFlags;
import org.tpopt.cli.scan.ScanModels;
import org.tpopt.cli.scan.SpectrumReader;
import org.tpopt.core.Model;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.spi.SignalFamily;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;
import org.tpopt.train.common.Services;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

record FitCommand(
        FitFlags flags,
        Inputs inputs,
        Sources sources,
        SpectrumReader spectra,
        Fitter fitter,
        ScanFitter scanFitter,
        ScanModels scanModels,
        Options options,
        Outputs outputs,
        Progress progress)
        implements Job {
    @Command(name = "fit", description = "Fits a model to examples of a signal family.")
    static final class FitFlags extends CommonFlags {
        @Parameters(
                index = "0",
                paramLabel = "EXAMPLES",
                description =
                        "Noiseless signals, one a row; or builtin:bbh. With --for-scan: also a plug-in's family:NAME."
                                + " With --marks: a recording.")
        private String examples;

        @Parameters(
                index = "1..*",
                paramLabel = "RECORDING",
                description = "With --marks: more files of the recording.")
        private List<String> more = new ArrayList<>();

        @Option(
                names = {"-o", "--output"},
                paramLabel = "MODEL",
                required = true,
                description = "The model file to write.")
        private Path output;

        @Option(
                names = "--noise",
                paramLabel = "SIGMA",
                description =
                        "The noise's standard deviation per sample, for a unit-norm signal; 0 if the family's variety"
                                + " is its only noise. Default: 0.1.")
        private @Nullable Double noise;

        @Option(
                names = "--budget",
                paramLabel = "N",
                description =
                        "Inner products allowed with one observation. Default: a dense bank's accuracy, in the least"
                                + " time.")
        private @Nullable Integer budget;

        @Option(names = "--preset", paramLabel = "default|paper", description = "The method: ours, or as published.")
        private FitSettings.Preset preset = FitSettings.Preset.DEFAULT;

        @Option(names = "--for-scan", description = "Fit a model for 'tpopt scan'.")
        private boolean forScan;

        @Option(names = "--seed", paramLabel = "S", description = "Default: 1.")
        private @Nullable Long seed;

        @Option(names = "--embedding", paramLabel = "NAME", description = "Default: pca.")
        private @Nullable String embedding;

        @Option(names = "--kernel", paramLabel = "NAME", description = "Default: rbf.")
        private @Nullable String kernel;

        @Option(names = "--jacobian", paramLabel = "NAME", description = "Default: least-squares.")
        private @Nullable String jacobian;

        @Option(
                names = "--calibration",
                paramLabel = "N",
                description = "Noise observations that calibrate thresholds, down to a false-alarm probability of 20/N."
                        + " Default: 200000.")
        private @Nullable String calibration;

        @Option(
                names = "--negatives",
                paramLabel = "FILE",
                description = "Observations with no signal, to calibrate on in place of white noise.")
        private @Nullable String negatives;

        @Mixin
        private InputFlags reading;

        @Mixin
        private ScanFitFlags scan;

        @Mixin
        private MarkFlags marks;

        FitFlags() {
            super(FitCommand.class);
        }

        @Override
        protected List<Module> modules() {
            return List.of(new FitWiring());
        }

        @Override
        protected Options options(Options set) {
            Options options = with(set, Services.EMBEDDING.name(), embedding);
            options = with(options, Services.KERNEL.name(), kernel);
            options = with(options, Services.JACOBIAN.name(), jacobian);
            return with(options, "calibration", calibration);
        }

        private static Options with(Options options, String key, @Nullable String value) {
            return value == null ? options : options.with(key, value);
        }
    }

    @Inject
    FitCommand {}

    @Override
    public int run() throws IOException {
        List<String> files = new ArrayList<>(flags.scan.files());
        files.addAll(flags.marks.given() ? flags.marks.files(locations()) : locations());
        Stream.ofNullable(flags.negatives).forEach(files::add);
        if (locations().size() > 1 && !flags.marks.given()) {
            throw new InputException("fit takes one file or folder of examples, but got "
                    + locations().size()
                    + ". Put them in a folder; or, if they are a recording, add --for-scan, --marks and --window.");
        }
        outputs.check(files, flags.output);
        if (flags.forScan) {
            fitForScan();
        } else {
            fitForDetect();
        }
        return 0;
    }

    private void fitForScan() throws IOException {
        if (flags.noise != null
                || flags.budget != null
                || flags.preset != FitSettings.Preset.DEFAULT
                || flags.negatives != null
                || flags.calibration != null) {
            throw new InputException("A model for scan adapts to each recording's noise, so --for-scan takes no"
                    + " --noise, --budget, --preset, --negatives or --calibration. Leave them out.");
        }
        if (flags.seed != null) {
            progress.note("Warning: --seed had no effect, since a fit with --for-scan is the same every time.");
        }
        ScanModel model = scanModel(flags.scan.settings(spectra).withOptions(options));
        model.save(flags.output);
        Map<String, Object> facts = model.describe();
        progress.note(String.format(
                Locale.ROOT,
                "Wrote %s: %s and %s; %.4g to %.4g Hz; up to %.3g s long.",
                flags.output,
                count(
                        facts.get("templates"),
                        Objects.equals(facts.get("charts"), facts.get("templates")) ? "chart" : "template"),
                count(facts.get("starts"), "anchor"),
                (Double) facts.get("lowFrequency"),
                (Double) facts.get("highFrequency"),
                model.longestSeconds()));
    }

    private static String count(@Nullable Object count, String thing) {
        return String.format(Locale.ROOT, "%,d %s%s", (Integer) count, thing, Objects.equals(count, 1) ? "" : "s");
    }

    private List<String> locations() {
        return Stream.concat(Stream.of(flags.examples), flags.more.stream()).toList();
    }

    private ScanModel scanModel(ScanFitSettings settings) throws IOException {
        if (flags.marks.given()) {
            return scanFitter.fitMarks(
                    flags.marks.request(locations()), sources, settings.withOptions(flags.reading.addTo(options)));
        }
        Optional<SignalFamily> family = scanModels.family(flags.examples);
        if (family.isPresent()) {
            if (!flags.reading.addTo(Options.none()).asMap().isEmpty()) {
                throw new InputException(
                        "A family has its own sample rate, and is no file. Leave out --rate and --source.");
            }
            return scanFitter.fitFamily(family.get(), settings);
        }
        try (SignalReader reader = inputs.openSignalsOrSpectra(flags.examples, flags.reading)) {
            if (reader.frequencies().isPresent()) {
                return scanFitter.fitSpectra(flags.examples, reader, settings);
            }
        }
        return scanFitter.fit(inputs.read(flags.examples, flags.reading), settings);
    }

    private void fitForDetect() throws IOException {
        if (flags.scan.given() || flags.marks.given()) {
            throw new InputException("The marks, band, spectrum and match options are for scanning. Add --for-scan.");
        }
        if (scanModels.family(flags.examples).isPresent()) {
            throw new InputException(flags.examples + " is a family for scanning. Add --for-scan.");
        }
        FitSettings settings = FitSettings.defaults().withPreset(flags.preset).withOptions(options);
        settings = flags.seed == null ? settings : settings.withSeed(flags.seed);
        settings = flags.noise == null ? settings : settings.withNoise(flags.noise);
        settings = flags.budget == null ? settings : settings.withBudget(flags.budget);
        Examples family = inputs.read(flags.examples, flags.reading);
        Model model = flags.negatives == null
                ? fitter.fit(family, settings)
                : fitter.fit(family, inputs.read(flags.negatives, flags.reading), settings);
        model.save(flags.output);
        progress.note(String.format(
                Locale.ROOT,
                "Wrote %s: %,d examples of %,d samples, noise %s, %d inner products an observation.",
                flags.output,
                family.signals().rows(),
                family.signals().columns(),
                model.noise(),
                model.detector().cost().innerProducts()));
        if (model.noise() == 0 && flags.negatives == null) {
            progress.note("Its thresholds are for white noise. To set them on real rivals, add --negatives.");
        }
    }
}
