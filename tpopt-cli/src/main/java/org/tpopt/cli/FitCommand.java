package org.tpopt.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Cost;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.cli.scan.ScanFitOptions;
import org.tpopt.cli.scan.ScanModels;
import org.tpopt.core.Model;
import org.tpopt.train.FitSettings;
import org.tpopt.train.common.Services;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "fit", description = "Fits a model to examples of a signal family.")
final class FitCommand extends Job {
    @Parameters(paramLabel = "EXAMPLES", description = "Noiseless signals, one a row; or builtin:bbh.")
    private String examples;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "MODEL",
            required = true,
            description = "The model file to write.")
    private Path output;

    @Option(
            names = "--noise",
            paramLabel = "SIGMA",
            description = "The noise's standard deviation per sample, for a unit-norm signal; 0 if the family's variety"
                    + " is its only noise. Default: 0.1.")
    private @Nullable Double noise;

    @Option(
            names = "--budget",
            paramLabel = "N",
            description = "Inner products allowed with one observation. Default: a dense bank's accuracy, in the least"
                    + " time.")
    private @Nullable Integer budget;

    @Option(names = "--preset", paramLabel = "default|paper", description = "The method: ours, or as published.")
    private FitSettings.Preset preset = FitSettings.Preset.DEFAULT;

    @Option(names = "--for-scan", description = "Fit a model for 'tpopt scan'.")
    private boolean forScan;

    @Option(names = "--seed", paramLabel = "S", description = "Default: 1.")
    private long seed = 1;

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
    private InputOptions inputs;

    @Mixin
    private ScanFitOptions scanOptions;

    @Override
    protected int run(Context context) throws IOException {
        FitSettings settings = settings(context.options());
        // An unknown provider is refused before a large file is read.
        Services.choose(context.providers(), settings.options(), context.engine());
        List<String> files = new ArrayList<>(scanOptions.files());
        files.addAll(negatives == null ? List.of(examples) : List.of(examples, negatives));
        Outputs.check(files, output);
        if (forScan) {
            if (noise != null
                    || budget != null
                    || preset != FitSettings.Preset.DEFAULT
                    || negatives != null
                    || calibration != null) {
                throw new InputException("A model for scan adapts to each recording's noise, so --for-scan takes no"
                        + " --noise, --budget, --preset, --negatives or --calibration. Leave them out.");
            }
            ScanModels.fit(inputs.read(examples, context), scanOptions, output, context);
            return 0;
        }
        if (scanOptions.given()) {
            throw new InputException("The band, spectrum and match options are for scanning. Add --for-scan.");
        }
        Examples family = inputs.read(examples, context);
        Model model = negatives == null
                ? context.fitter().fit(family, settings)
                : context.fitter().fit(family, inputs.read(negatives, context), settings);
        model.save(output);
        Cost cost = model.detector().cost();
        context.progress()
                .note(String.format(
                        Locale.ROOT,
                        "Wrote %s: %,d examples of %,d samples, noise %s, %d inner products an observation.",
                        output,
                        family.signals().rows(),
                        family.signals().columns(),
                        model.noise(),
                        cost.innerProducts()));
        if (model.noise() == 0 && negatives == null) {
            context.progress().note("Its thresholds are for white noise. To set them on real rivals, add --negatives.");
        }
        return 0;
    }

    private FitSettings settings(Options given) {
        Options options = with(given, "embedding", embedding);
        options = with(options, "kernel", kernel);
        options = with(options, "jacobian", jacobian);
        options = with(options, "calibration", calibration);
        FitSettings settings =
                FitSettings.defaults().withPreset(preset).withSeed(seed).withOptions(options);
        settings = noise == null ? settings : settings.withNoise(noise);
        return budget == null ? settings : settings.withBudget(budget);
    }

    private static Options with(Options options, String key, @Nullable String value) {
        return value == null ? options : options.with(key, value);
    }
}
