package org.tpopt.scan.dsp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.core.math.Arithmetic;

/** Takes evenly spaced values between a series' samples, through a sinc under Kaiser's window. Immutable. */
public final class SincInterpolator {
    /** Steps on each side. Their rate is twice what its band needs, so few are enough. */
    private static final int REACH = 5;

    /**
     * Samples on each side in a series that is slower than the steps. It may be full to its Nyquist frequency, and
     * needs more.
     */
    private static final int REACH_IF_SLOWER = 12;

    /** For a stopband of 60 dB. */
    private static final double BETA = 5.65;

    /** Places in a step, or in a sample if that is longer, at which the sinc is tabled. */
    private static final int PLACES = 1024;

    /** The most steps after which their places among the samples are seen to repeat. */
    private static final int LONGEST_PERIOD = 128;

    /** The repeats from which it pays to work on all of them at once, as a polyphase filter. SIMD dot products were slower. */
    private static final int BATCHED_REPEATS = 16;

    private final double step;
    private final int reach;

    /** For each place from one sample to the next, taps that sum to 1. */
    private final float[][] taps;

    /** The fewest steps that are a whole number of samples; 0 if those are too many. */
    private final int period;

    /** Takes the samples from one value to the next. */
    public SincInterpolator(double step) {
        this(step, (int) Math.ceil(step < 1 ? REACH_IF_SLOWER : REACH * step));
    }

    /** The same, with a {@link #reach} of one's own. */
    public SincInterpolator(double step, int reach) {
        this.step = step;
        double width = Math.max(1, step);
        this.reach = reach;
        taps = new float[(int) Math.ceil(PLACES / width) + 1][2 * reach];
        double[] sinc = new double[2 * reach];
        for (int row = 0; row < taps.length; row++) {
            for (int j = 0; j < sinc.length; j++) {
                double distance = j - reach + 1 - row / (taps.length - 1.0);
                double angle = Math.PI * distance / width;
                sinc[j] = (angle == 0 ? 1 : Math.sin(angle) / angle) * Kaiser.at(distance / reach, BETA);
            }
            double sum = Arrays.stream(sinc).sum();
            for (int j = 0; j < sinc.length; j++) {
                taps[row][j] = (float) (sinc[j] / sum);
            }
        }
        period = IntStream.rangeClosed(1, LONGEST_PERIOD)
                .filter(steps -> Math.abs(steps * step - Math.rint(steps * step)) < 1e-10)
                .findFirst()
                .orElse(0);
    }

    /** The samples on each side of a place that its value depends on. */
    public int reach() {
        return reach;
    }

    /** The values at {@code count} places, a step apart, from {@code first}. */
    public float[] values(float[] samples, double first, int count) {
        float[] values = new float[count];
        int repeats = period == 0 ? 0 : count / period;
        int done = 0;
        if (repeats >= BATCHED_REPEATS) {
            polyphase(samples, first, repeats, values);
            done = repeats * period;
        }
        for (int i = done; i < count; i++) {
            double place = first + i * step;
            values[i] = Arithmetic.plain().dot(tapsAt(place), 0, samples, (int) place - reach + 1, 2 * reach);
        }
        return values;
    }

    /**
     * Values that are a period apart share their taps, and take samples a whole number apart. With the samples dealt into
     * that many rows, each tap is then one loop over a row, which the compiler vectorises.
     */
    private void polyphase(float[] samples, double first, int repeats, float[] values) {
        int stride = (int) Math.rint(period * step);
        float[][] rows = new float[stride][];
        for (int r = 0; r < stride; r++) {
            float[] row = new float[(samples.length - r + stride - 1) / stride];
            for (int m = 0; m < row.length; m++) {
                row[m] = samples[r + m * stride];
            }
            rows[r] = row;
        }
        float[] shifted = new float[repeats];
        float[] sums = new float[repeats];
        for (int phase = 0; phase < period; phase++) {
            double place = first + phase * step;
            float[] own = tapsAt(place);
            Arrays.fill(sums, 0);
            for (int j = 0, at = (int) place - reach + 1; j < own.length; j++, at++) {
                // A loop is vectorised only if its arrays have one index.
                System.arraycopy(rows[at % stride], at / stride, shifted, 0, repeats);
                addScaled(own[j], shifted, sums);
            }
            for (int m = 0; m < repeats; m++) {
                values[phase + m * period] = sums[m];
            }
        }
    }

    /** For the samples from {@code reach() - 1} before the one at or under a place. They must not be changed. */
    float[] tapsAt(double place) {
        return taps[(int) ((place - (int) place) * (taps.length - 1) + 0.5)];
    }

    private static void addScaled(float factor, float[] x, float[] y) {
        for (int i = 0; i < y.length; i++) {
            y[i] += factor * x[i];
        }
    }
}
