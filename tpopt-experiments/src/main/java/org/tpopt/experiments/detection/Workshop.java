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
final class Workshop {
    private record Drawn(double noise, int seed, Trials trials) {}

    private final Data data;
    private final int count;
    private final Providers providers;
    private final Compute compute;
    private final Fitter fitter;
    private @Nullable Rivals rivals;
    private int rivalsSeed = -1;
    private @Nullable Drawn drawn;

    Workshop(Data data, int count, Providers providers, Compute compute) {
        this.data = data;
        this.count = count;
        this.providers = providers;
        this.compute = compute;
        this.fitter = new Fitter(providers, compute, Progress.silent());
    }

    Measurement measure(Recipe recipe, double noise, int budget, int seed) {
        Detector detector = make(recipe, noise, budget, seed);
        return Measurement.of(
                detector.cost(), Evaluation.of(detector, trials(noise, seed), compute, Progress.silent()), count);
    }

    Detector make(Recipe recipe, double noise, int budget, int seed) {
        return switch (recipe.kind()) {
            case DEFAULT, PAPER -> fitter.detector(data.examples(), settings(recipe, noise, budget, seed));
            case RANDOM_BANK -> rivals(seed).random(budget, recipe.effort(), noise);
            case PLACED_BANK -> placed(budget, recipe.effort(), noise, seed);
            case PERCEPTRON -> rivals(seed).perceptron(budget, noise, recipe.effort());
            case SVD_BANK ->
                (recipe.templates() == 0 ? rivals(seed).dense() : placed(recipe.templates(), 1, noise, seed))
                        .compressed(recipe.effort(), compute);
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

    private static FitSettings settings(Recipe recipe, double noise, int budget, int seed) {
        FitSettings settings = FitSettings.defaults()
                .withPreset(recipe.kind() == Recipe.Kind.PAPER ? FitSettings.Preset.PAPER : FitSettings.Preset.DEFAULT)
                .withNoise(noise)
                .withSeed(seed)
                .withOptions(recipe.options());
        return budget == Entrant.NO_BUDGET ? settings : settings.withBudget(budget);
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
            drawn = new Drawn(
                    noise, seed, bytes < Runtime.getRuntime().maxMemory() / 4 ? trials.inMemory(compute) : trials);
        }
        return drawn.trials();
    }

    private Bank placed(int size, int runs, double noise, int seed) {
        return rivals(seed).stronger(rivals(seed).placed(size, runs, noise), noise);
    }
}
