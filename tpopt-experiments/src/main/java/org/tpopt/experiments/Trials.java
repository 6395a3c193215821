package org.tpopt.experiments;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Seeds;

/**
 * A seeded test set: unit-norm signals in white Gaussian noise, and as many observations without a signal. It is drawn
 * as it is used, so its size is not bound by memory. Immutable.
 */
public final class Trials {
    static final int BATCH = 240;
    private static final int DEFAULT_COUNT = 10_000;
    private static final int MAX_COUNT = 10_000_000;
    private static final double MAX_NOISE = 100;

    private final Examples signals;
    private final @Nullable Matrix negatives;
    private final double noise;
    private final int count;
    private final long seed;
    private final int[] signalOrder;
    private final int[] negativeOrder;
    private final Matrix[] drawn;

    private Trials(Examples signals, @Nullable Matrix negatives, double noise, int count, long seed, Matrix... drawn) {
        if (!(noise >= 0 && noise <= MAX_NOISE)) {
            throw new InputException("The noise is " + noise + ", but must be from 0 to " + MAX_NOISE
                    + ": the standard deviation of one sample's noise, for a unit-norm signal.");
        }
        if (count < 1 || count > MAX_COUNT) {
            throw new InputException("The number of trials is " + count + ", but must be from 1 to " + MAX_COUNT + ".");
        }
        this.signals = signals;
        this.negatives = negatives;
        this.noise = noise;
        this.count = count;
        this.seed = seed;
        this.drawn = drawn;
        signalOrder = Seeds.sample(
                Seeds.stream(seed, "trial order", 0), signals.signals().rows(), count);
        negativeOrder =
                Seeds.sample(Seeds.stream(seed, "trial order", 1), negatives == null ? 0 : negatives.rows(), count);
    }

    /**
     * 10,000 trials of each kind, or one for each signal if there are more, with seed 1. Signals are taken in a random
     * order, and again with fresh noise once all are used.
     *
     * @param noise the standard deviation of the noise in each sample
     */
    public static Trials of(Examples signals, double noise) {
        int count =
                Math.min(MAX_COUNT, Math.max(DEFAULT_COUNT, signals.signals().rows()));
        return new Trials(unit(signals), null, noise, count, 1);
    }

    /** Puts these, at unit norm and with the same noise, in the observations that would be noise alone. */
    public Trials withNegatives(Examples others) {
        if (others.signals().columns() != length()) {
            throw new InputException(
                    others.origin() + " has " + others.signals().columns() + " samples a row, but " + signals.origin()
                            + " has " + length() + ". Give negatives of the signals' length.");
        }
        return new Trials(signals, unit(others).signals(), noise, count, seed);
    }

    public Trials withNoise(double sigma) {
        return new Trials(signals, negatives, sigma, count, seed);
    }

    /** The number of observations with a signal, which is also the number without. */
    public Trials withCount(int trials) {
        return new Trials(signals, negatives, noise, trials, seed);
    }

    public Trials withSeed(long value) {
        return new Trials(signals, negatives, noise, count, value);
    }

    /** The same trials, drawn once and held in memory, for use with many detectors. */
    public Trials inMemory(Compute compute) {
        Matrix[] all = new Matrix[2 * batches()];
        compute.forEach(all.length, i -> all[i] = draw(i % 2 == 0, i / 2));
        return new Trials(signals, negatives, noise, count, seed, all);
    }

    public int count() {
        return count;
    }

    int length() {
        return signals.signals().columns();
    }

    Examples signals() {
        return signals;
    }

    /** The row of {@link #signals()} that is hidden in a trial. */
    int signalOf(int trial) {
        return signalOrder[trial % signalOrder.length];
    }

    int batches() {
        return (count + BATCH - 1) / BATCH;
    }

    Matrix draw(boolean withSignal, int batch) {
        if (drawn.length > 0) {
            return drawn[2 * batch + (withSignal ? 0 : 1)];
        }
        if (noise == 0 && negatives == null) {
            throw new InputException("With no noise and no negatives there is nothing to tell the signals from. "
                    + "Give a noise level above 0, or negatives.");
        }
        int[] rows = new int[Math.min(BATCH, count - batch * BATCH)];
        int[] order = withSignal ? signalOrder : negativeOrder;
        Matrix source = withSignal ? signals.signals() : negatives;
        Matrix observations;
        if (source == null) {
            observations = Matrix.zeros(rows.length, length());
        } else {
            Arrays.setAll(rows, i -> order[(batch * BATCH + i) % order.length]);
            observations = source.select(rows);
        }
        if (noise > 0) {
            SplittableRandom random = Seeds.stream(seed, withSignal ? "trial signal" : "trial noise", batch);
            Seeds.addNoise(random, noise, observations.data(), 0, rows.length * length());
        }
        return observations;
    }

    private static Examples unit(Examples examples) {
        if (examples.signals().rows() == 0) {
            throw new InputException(examples.origin() + " holds no signals. Give at least one.");
        }
        return examples.normalised();
    }
}
