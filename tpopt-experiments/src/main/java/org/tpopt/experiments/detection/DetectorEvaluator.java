package org.tpopt.experiments.detection;

import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Detector;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.experiments.Evaluation;
import org.tpopt.experiments.Trials;
import org.tpopt.experiments.rivals.Bank;
import org.tpopt.experiments.rivals.Rivals;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;
import org.tpopt.train.common.Services;

/** Makes and tests detectors. It keeps the rivals of the last seed, and the trials of the last seed and noise. */
final class DetectorEvaluator {
    private record CachedTrials(double noise, int seed, Trials trials) {}

    private final StudyData data;
    private final int count;
    private final Providers providers;
    private final Compute compute;
    private final Fitter fitter;
    private @Nullable Rivals rivals;
    private int rivalsSeed = -1;
    private @Nullable CachedTrials drawn;

    DetectorEvaluator(StudyData data, int count, Providers providers, Compute compute) {
        this.data = data;
        this.count = count;
        this.providers = providers;
        this.compute = compute;
        this.fitter = new Fitter(providers, compute, Progress.silent());
    }

    DetectorMetrics measure(DetectorSpec spec, double noise, int budget, int seed) {
        Detector detector = make(spec, noise, budget, seed);
        return DetectorMetrics.of(
                detector.cost(), Evaluation.of(detector, trials(noise, seed), compute, Progress.silent()), count);
    }

    Detector make(DetectorSpec spec, double noise, int budget, int seed) {
        return switch (spec.kind()) {
            case DEFAULT, PAPER -> fitter.detector(data.examples(), settings(spec, noise, budget, seed));
            case RANDOM_BANK -> rivals(seed).random(budget, spec.size(), noise);
            case PLACED_BANK -> placed(budget, spec.size(), noise, seed);
            case PERCEPTRON -> rivals(seed).perceptron(budget, noise, spec.size());
            case SVD_BANK ->
                (spec.templates() == 0 ? rivals(seed).dense() : placed(spec.templates(), 1, noise, seed))
                        .compressed(spec.size(), compute);
            case DENSE_BANK -> rivals(seed).dense();
            case OPTIMUM -> rivals(seed).optimum(noise);
        };
    }

    Compute compute() {
        return compute;
    }

    Services services(Options options) {
        return Services.choose(providers, options, compute);
    }

    private static FitSettings settings(DetectorSpec spec, double noise, int budget, int seed) {
        FitSettings settings = FitSettings.defaults()
                .withPreset(
                        spec.kind() == DetectorSpec.DetectorKind.PAPER
                                ? FitSettings.Preset.PAPER
                                : FitSettings.Preset.DEFAULT)
                .withNoise(noise)
                .withSeed(seed)
                .withOptions(spec.options());
        return budget == DetectorEntry.NO_BUDGET ? settings : settings.withBudget(budget);
    }

    private Rivals rivals(int seed) {
        if (rivals == null) {
            Rivals made = Rivals.of(data.examples(), compute);
            rivals = data.trainingNegatives().map(made::withNegatives).orElse(made);
        }
        if (rivalsSeed != seed) {
            rivals = rivals.withSeed(seed);
            rivalsSeed = seed;
        }
        return rivals;
    }

    private Trials trials(double noise, int seed) {
        if (drawn == null || drawn.noise() != noise || drawn.seed() != seed) {
            drawn = null;
            Trials trials = Trials.of(data.signals(), noise).withCount(count).withSeed(seed);
            trials = data.negatives().map(trials::withNegatives).orElse(trials);
            long bytes = 2L * count * data.signals().signals().columns() * Float.BYTES;
            drawn = new CachedTrials(
                    noise, seed, bytes < Runtime.getRuntime().maxMemory() / 4 ? trials.inMemory(compute) : trials);
        }
        return drawn.trials();
    }

    private Bank placed(int size, int runs, double noise, int seed) {
        return rivals(seed).stronger(rivals(seed).placed(size, runs, noise), noise);
    }
}
