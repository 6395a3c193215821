package org.tpopt.scan.family;

import java.util.Arrays;
import org.tpopt.scan.dsp.SineTable;

/**
 * The spectrum of one example, whose peak is at time 0, as amplitude and unwrapped phase that are linear between knots.
 * It can be sampled at any frequencies, so one model serves recordings at any rate. Outside its knots it is zero.
 *
 * @param step hertz in a bin
 * @param bins each knot's frequency in bins, rising
 * @param amplitudes each knot's amplitude, in the continuous Fourier transform of the example at unit energy
 * @param turns each knot's phase
 */
public record Waveform(double step, int[] bins, float[] amplitudes, float[] turns) {
    /** The most bins that a stored waveform may have. */
    public static final int MAX_BINS = 1 << 20;

    /**
     * Writes {@code count} complex values to the start of {@code out}: the spectrum at {@code first + k * spacing}
     * hertz of the example with its peak moved to {@code delay} seconds.
     */
    public void render(double first, double spacing, int count, double delay, float[] out) {
        int k = index(bins[0], first, spacing, count);
        Arrays.fill(out, 0, 2 * k, 0);
        for (int knot = 1; knot < bins.length && k < count; knot++) {
            int end = index(bins[knot], first, spacing, count);
            if (end > k) {
                double frequency = first + k * spacing;
                double past = frequency - bins[knot - 1] * step;
                double perHertz = 1 / ((bins[knot] - bins[knot - 1]) * step);
                double rise = (amplitudes[knot] - amplitudes[knot - 1]) * perHertz;
                double turn = (turns[knot] - turns[knot - 1]) * perHertz;
                fill(
                        out,
                        k,
                        end,
                        (float) (amplitudes[knot - 1] + rise * past),
                        (float) (rise * spacing),
                        SineTable.angle(turns[knot - 1] + turn * past - delay * frequency),
                        SineTable.angle((turn - delay) * spacing));
                k = end;
            }
        }
        Arrays.fill(out, 2 * k, 2 * count, 0);
    }

    /** The spectrum at {@code first + k * spacing} hertz, times each weight, scaled to unit norm. */
    public float[] unit(double first, double spacing, float[] weights) {
        float[] values = new float[2 * weights.length];
        render(first, spacing, weights.length, 0, values);
        double energy = Double.MIN_NORMAL;
        for (int i = 0; i < values.length; i++) {
            values[i] *= weights[i >> 1];
            energy += (double) values[i] * values[i];
        }
        double scale = 1 / Math.sqrt(energy);
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (values[i] * scale);
        }
        return values;
    }

    /** The same phase, at an amplitude of 1. */
    public Waveform allPass() {
        float[] ones = new float[bins.length];
        Arrays.fill(ones, 1);
        return new Waveform(step, bins, ones, turns);
    }

    /** The amplitude at some rising frequencies. */
    public double[] amplitudeAt(double[] hertz) {
        double[] values = between(amplitudes, hertz);
        Arrays.setAll(values, i -> hertz[i] < bins[0] * step || hertz[i] > highest() ? 0 : values[i]);
        return values;
    }

    /** The phase in radians at some rising frequencies. */
    public double[] phaseAt(double[] hertz) {
        return Arrays.stream(between(turns, hertz))
                .map(turn -> 2 * Math.PI * turn)
                .toArray();
    }

    /** The seconds by which each of some rising frequencies comes before the peak, by stationary phase. */
    public double[] leadsAt(double[] hertz) {
        double[] leads = new double[hertz.length];
        for (int i = 0, k = 1; i < hertz.length; i++) {
            k = knotAbove(hertz[i], k);
            leads[i] = ((double) turns[k] - turns[k - 1]) / ((bins[k] - bins[k - 1]) * step);
        }
        return leads;
    }

    /** The frequency of the last knot, in hertz. */
    public double highest() {
        return bins[bins.length - 1] * step;
    }

    private double[] between(float[] knots, double[] hertz) {
        double[] values = new double[hertz.length];
        for (int i = 0, k = 1; i < hertz.length; i++) {
            k = knotAbove(hertz[i], k);
            double part = Math.max(0, Math.min(1, (hertz[i] / step - bins[k - 1]) / (bins[k] - bins[k - 1])));
            values[i] = knots[k - 1] + part * ((double) knots[k] - knots[k - 1]);
        }
        return values;
    }

    /** The first knot from {@code from} that is not under a frequency, or else the last. */
    private int knotAbove(double hertz, int from) {
        int k = from;
        while (k + 1 < bins.length && bins[k] * step < hertz) {
            k++;
        }
        return k;
    }

    private int index(int bin, double first, double spacing, int count) {
        return Math.max(0, Math.min(count, (int) Math.ceil((bin * step - first) / spacing)));
    }

    private static void fill(float[] out, int from, int to, float start, float rise, int startAngle, int turn) {
        float amplitude = start;
        int angle = startAngle;
        for (int k = from; k < to; k++) {
            out[2 * k] = amplitude * SineTable.cos(angle);
            out[2 * k + 1] = amplitude * SineTable.sin(angle);
            amplitude += rise;
            angle += turn;
        }
    }
}
