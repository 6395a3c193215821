package org.tpopt.train.paper;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Table;
import org.tpopt.train.FitSettings;
import org.tpopt.train.common.FitJob;
import org.tpopt.train.common.Services;

/** A curved family of two parameters that two principal components do not fold: a patch of a flat torus. */
final class Patch {
    static final int LENGTH = 48;

    private Patch() {}

    /** The unit-norm signal at two phases, each from -1 to 1. */
    static float[] signal(double first, double second) {
        float[] signal = new float[LENGTH];
        for (int i = 0; i < LENGTH; i++) {
            double angle = 2 * Math.PI * i / LENGTH;
            signal[i] =
                    (float) ((Math.cos(3 * angle + first) + Math.cos(7 * angle + 0.8 * second)) / Math.sqrt(LENGTH));
        }
        return signal;
    }

    static Examples examples(int count, long seed) {
        double[] phases = new SplittableRandom(seed).doubles(2L * count, -1, 1).toArray();
        Matrix signals = Matrix.zeros(count, LENGTH);
        for (int row = 0; row < count; row++) {
            System.arraycopy(signal(phases[2 * row], phases[2 * row + 1]), 0, signals.data(), row * LENGTH, LENGTH);
        }
        return new Examples(
                "the patch", signals, new Table(List.of("first", "second"), count, phases), OptionalDouble.empty());
    }

    /** A small job, with options as {@code key=value}. */
    static FitJob job(Examples examples, FitSettings settings, Compute compute, String... pairs) {
        Options options = Options.none()
                .with("samples", 3000)
                .with("anchor-count", 144)
                .with("batch", 200)
                .with("epochs", 0);
        for (String pair : pairs) {
            options = options.with(
                    "paper." + pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
        }
        return new FitJob(
                examples,
                settings.withOptions(options),
                Services.choose(Providers.load(), options, compute),
                Progress.silent());
    }
}
