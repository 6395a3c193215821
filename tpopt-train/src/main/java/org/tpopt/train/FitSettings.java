package org.tpopt.train;

import java.util.OptionalInt;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;

/** What to fit. Immutable: each {@code with} method returns a changed copy, and refuses a value out of range. */
public final class FitSettings {
    /** Which method to fit. */
    public enum Preset {
        /** Local charts and a likelihood read-out: this project's method. */
        DEFAULT,
        /** The method as the paper publishes it. */
        PAPER
    }

    private static final int MAX_BUDGET = 1024;
    private static final double MIN_NOISE = 1e-6;
    private static final double MAX_NOISE = 100;

    private final double noise;
    private final int budget;
    private final Preset preset;
    private final long seed;
    private final Options options;

    private FitSettings(double noise, int budget, Preset preset, long seed, Options options) {
        this.noise = noise;
        this.budget = budget;
        this.preset = preset;
        this.seed = seed;
        this.options = options;
    }

    /** Noise 0.1, no budget, the default method, seed 1. */
    public static FitSettings defaults() {
        return new FitSettings(0.1, 0, Preset.DEFAULT, 1, Options.none());
    }

    /** The standard deviation of the noise in each sample, for a unit-norm signal; 0 if there is no noise. */
    public FitSettings withNoise(double sigma) {
        if (!(sigma == 0 || (sigma >= MIN_NOISE && sigma <= MAX_NOISE))) {
            throw new InputException("`noise` is " + sigma + ", but must be 0, or from " + MIN_NOISE + " to "
                    + MAX_NOISE + ": the standard deviation of one sample's noise, for a unit-norm signal.");
        }
        return new FitSettings(sigma, budget, preset, seed, options);
    }

    /** The inner products allowed with one observation, the final one included. */
    public FitSettings withBudget(int innerProducts) {
        if (innerProducts < 1 || innerProducts > MAX_BUDGET) {
            throw new InputException(
                    "`budget` is " + innerProducts + ", but must be from 1 to " + MAX_BUDGET + " inner products.");
        }
        return new FitSettings(noise, innerProducts, preset, seed, options);
    }

    public FitSettings withPreset(Preset method) {
        return new FitSettings(noise, budget, method, seed, options);
    }

    public FitSettings withSeed(long value) {
        return new FitSettings(noise, budget, preset, value, options);
    }

    /**
     * The options of the method and of its providers, as {@code tpopt providers} lists them. The keys {@code
     * embedding}, {@code kernel} and {@code jacobian} name the providers.
     */
    public FitSettings withOptions(Options values) {
        return new FitSettings(noise, budget, preset, seed, values);
    }

    public double noise() {
        return noise;
    }

    public OptionalInt budget() {
        return budget == 0 ? OptionalInt.empty() : OptionalInt.of(budget);
    }

    public Preset preset() {
        return preset;
    }

    public long seed() {
        return seed;
    }

    public Options options() {
        return options;
    }
}
