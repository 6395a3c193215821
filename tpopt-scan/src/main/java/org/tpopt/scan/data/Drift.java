package org.tpopt.scan.data;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;

/**
 * Follows changes of the noise that are faster than a span. The power of the whitened data, weighted as the model's
 * templates weigh it, is averaged over a few segments and divided out: a sample is scaled by (P / median P)^(-1/2).
 * Steady noise is left exactly as it is.
 */
final class Drift {
    /** Blocks of half a segment on each side that a level is averaged over. */
    private static final int AVERAGED_BLOCKS = 8;

    /** A block counts as this many times its neighbours' median at most, so that a signal does not dim itself. */
    private static final double BLOCK_CLIP_FACTOR = 1.5;

    /**
     * For chirps, a bin counts as this many times its block's median at most, which noise passes once in 60.
     * A loud chirp of minutes is a line in each block, and would otherwise dim itself.
     */
    private static final double BIN_CLIP_FACTOR = 6;

    /** Standard errors within which a level is taken for chance. */
    private static final double CHANCE_SIGMAS = 4;

    /** For chirps, a span drifts if its levels scatter by this many standard errors. */
    private static final double DRIFT_SIGMAS = 2;

    /** The least power that is corrected for, over the PSD's. Quieter data are more likely tapered or dead than good. */
    private static final double LEAST_LEVEL = 0.5;

    private Drift() {}

    /** Samples in a block. */
    static int block(Whitened data) {
        return data.whitener().segment() / 2;
    }

    /**
     * Rescales the samples in place, judging by those in {@code clean}.
     *
     * @return the variance that the matched filter's output then has around each block; NaN where it is unknown
     */
    static double[] remove(Whitened data, List<Interval> clean, SignalTraits model) {
        float[] samples = data.samples();
        int block = block(data);
        double spacing = data.rate() / block;
        double[] weights = model.meanShares(spacing, data.whitener().weights(spacing));
        double[] powers = new double[samples.length / block];
        double[] buffer = new double[block];
        // A window keeps a line in its own bins, where it can be clipped.
        double[] window = !model.areChirps()
                ? null
                : IntStream.range(0, block)
                        .mapToDouble(i -> Math.sin(Math.PI * i / block))
                        .toArray();
        for (int b = 0; b < powers.length; b++) {
            int holder = Intervals.find(clean, data.time((double) b * block));
            boolean whole = holder >= 0
                    && data.time((b + 1.0) * block) <= clean.get(holder).end();
            powers[b] = whole ? power(samples, b * block, buffer, weights, window) : Double.NaN;
        }
        double[] levels = new double[powers.length];
        Arrays.setAll(levels, b -> level(powers, b));
        double[] known = Arrays.stream(levels).filter(Double::isFinite).toArray();
        if (known.length == 0) {
            return levels;
        }
        double usual = Quantiles.of(known, 0.5);
        // Under a sine window, neighbouring bins are so alike that a sum of them has 1.5 times the variance.
        double error = Math.sqrt((window == null ? 1 : 1.5)
                * Arrays.stream(weights).map(w -> w * w).sum()
                / (2 * AVERAGED_BLOCKS + 1));
        // Once a span is seen to drift, even a small departure is more likely real than chance.
        double scatter = Math.log(Quantiles.of(known, 0.84) / Quantiles.of(known, 0.16)) / 2;
        double tolerance = window != null && scatter > DRIFT_SIGMAS * error ? error / 2 : CHANCE_SIGMAS * error;
        double[] gains = Arrays.stream(levels)
                .map(level -> gain(level / usual, tolerance))
                .toArray();
        for (int b = -1; b < gains.length; b++) {
            double from = gains[Math.max(0, b)];
            double to = gains[Math.min(gains.length - 1, b + 1)];
            if (from != 1 || to != 1) {
                ramp(samples, b * block + block / 2, block, from, to);
            }
        }
        // A bin of unit noise has the window's energy.
        double unit = window == null ? block : block / 2.0;
        return IntStream.range(0, levels.length)
                .mapToDouble(b -> Double.isNaN(powers[b]) ? Double.NaN : levels[b] * gains[b] * gains[b] / unit)
                .toArray();
    }

    /** No correction within the tolerance, and all of it from twice that. */
    private static double gain(double ratio, double tolerance) {
        if (!(ratio > 0 && tolerance > 0 && Double.isFinite(ratio))) {
            return 1;
        }
        double excess = Math.log(Math.max(LEAST_LEVEL, ratio));
        double trust = Math.max(0, Math.min(1, Math.abs(excess) / tolerance - 1));
        return Math.exp(-0.5 * trust * excess);
    }

    private static double level(double[] powers, int block) {
        double[] near = Arrays.stream(
                        powers,
                        Math.max(0, block - AVERAGED_BLOCKS),
                        Math.min(powers.length, block + AVERAGED_BLOCKS + 1))
                .filter(Double::isFinite)
                .toArray();
        if (near.length <= AVERAGED_BLOCKS / 2) {
            return Double.NaN;
        }
        double most = BLOCK_CLIP_FACTOR * Quantiles.of(near, 0.5);
        return Arrays.stream(near).map(power -> Math.min(power, most)).sum() / near.length;
    }

    private static double power(
            float[] samples, int from, double[] buffer, double[] weights, double @Nullable [] window) {
        for (int i = 0; i < buffer.length; i++) {
            buffer[i] = samples[from + i] * (window == null ? 1 : window[i]);
        }
        RealFft.forward(buffer);
        double[] powers = new double[weights.length];
        Arrays.setAll(powers, k -> buffer[2 * k] * buffer[2 * k] + buffer[2 * k + 1] * buffer[2 * k + 1]);
        double most = Double.POSITIVE_INFINITY;
        if (window != null) {
            double[] band = IntStream.range(0, weights.length)
                    .filter(k -> weights[k] > 0)
                    .mapToDouble(k -> powers[k])
                    .toArray();
            most = band.length == 0 ? most : BIN_CLIP_FACTOR * Quantiles.select(band, band.length, band.length / 2);
        }
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            sum += weights[k] * Math.min(powers[k], most);
        }
        return sum;
    }

    private static void ramp(float[] samples, int start, int length, double from, double to) {
        for (int i = Math.max(0, -start); i < Math.min(length, samples.length - start); i++) {
            samples[start + i] *= (float) (from + (to - from) * i / length);
        }
    }
}
