package org.tpopt.scan.family.examples;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.Waveform;

/** Turns examples, as they were cut, into spectra and then into {@link Waveform}s. */
final class ExampleSpectra {
    /**
     * The largest error of a waveform at any frequency, relative to its amplitude there. The mismatch is at most
     * half its square, 0.005.
     */
    private static final double TOLERANCE = 0.1;

    /** Weighted amplitudes under this fraction of the largest hold too little energy to be worth following. */
    private static final double FLOOR_SHARE = 0.06;

    /**
     * The share of an example that fades at each end, unless its peak is near, so that its cut leaks into no other
     * frequency.
     */
    private static final double TAPER_SHARE = 0.05;

    /** The share of a template's weighted energy that its extent leaves out at each end: 0.1% of its SNR. */
    private static final double ENERGY_OUTSIDE = 0.002;

    private final Examples examples;
    private final double rate;
    private final int size;

    /** The sample that is time 0 in every example, if they come from a formula. They then have no baseline and no cut ends. */
    private final OptionalInt origin;

    ExampleSpectra(Examples examples, double rate, OptionalInt origin) {
        this.origin = origin;
        this.examples = examples;
        this.rate = rate;
        // Padding to twice the length keeps the phase from turning more than half a turn in a bin.
        this.size = Math.max(256, RealFft.sizeFor(2.0 * examples.signals().columns()));
    }

    /** Hertz in a bin. */
    double step() {
        return rate / size;
    }

    int bins() {
        return size / 2;
    }

    /**
     * The spectrum of an example at unit energy, with its largest sample at time 0. Its baseline is removed and its
     * ends are tapered, since the steps that cutting leaves are no part of the signal.
     */
    double[] spectrum(int row) {
        float[] signal = examples.signals().row(row);
        int length = signal.length;
        double baseline = baseline(signal, row);
        int peak = peak(signal, baseline);
        double taper = origin.isPresent() ? 0 : TAPER_SHARE * length;
        double rise = Math.min(taper, peak / 4.0);
        double fall = Math.min(taper, (length - 1 - peak) / 4.0);
        double[] padded = new double[size];
        double energy = 0;
        for (int i = 0; i < length; i++) {
            double value = (signal[i] - baseline) * ramp(i, rise) * ramp(length - 1 - i, fall);
            padded[(i - peak) & (size - 1)] = value;
            energy += value * value;
        }
        if (energy == 0) {
            throw new InputException(examples.origin() + ": row " + row
                    + " (counting from 0) is constant, so it is no signal. Remove it.");
        }
        RealFft.forward(padded);
        double scale = 1 / Math.sqrt(energy * rate);
        for (int i = 0; i < size; i++) {
            padded[i] *= scale;
        }
        return padded;
    }

    /** Places as few knots as keep the example within the tolerance; {@code weights} is zero outside the band. */
    Waveform compress(int row, double[] weights) {
        double[] spectrum = spectrum(row);
        double[] amplitude = new double[bins()];
        double largest = 0;
        for (int k = 0; k < bins(); k++) {
            amplitude[k] = Math.sqrt(spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1]);
            largest = Math.max(largest, amplitude[k] * weights[k]);
        }
        int first = 0;
        int last = bins() - 1;
        while (first < last - 1 && weights[first] == 0) {
            first++;
        }
        while (last > first + 1 && amplitude[last] * weights[last] < TOLERANCE * FLOOR_SHARE * largest) {
            last--;
        }
        double[] phase = new double[bins()];
        double[] allowed = new double[bins()];
        for (int k = first; k <= last; k++) {
            double angle = Math.atan2(spectrum[2 * k + 1], spectrum[2 * k]);
            phase[k] = k == first ? angle : angle + 2 * Math.PI * Math.rint((phase[k - 1] - angle) / (2 * Math.PI));
            // A recording may be far quieter than the reference where the reference is loudest, hence the least weight.
            double floor = FLOOR_SHARE * largest / Math.max(weights[k], 0.1);
            allowed[k] = TOLERANCE * TOLERANCE * (amplitude[k] * amplitude[k] + floor * floor);
        }
        int[] knots = knots(amplitude, phase, allowed, first, last);
        float[] amplitudes = new float[knots.length];
        float[] turns = new float[knots.length];
        for (int i = 0; i < knots.length; i++) {
            amplitudes[i] = PackedWaveforms.round(amplitude[knots[i]]);
            turns[i] = (float) (phase[knots[i]] / (2 * Math.PI));
        }
        return new Waveform(step(), knots, amplitudes, turns);
    }

    /** The seconds before and after the peak that hold nearly all of a waveform's weighted energy. */
    float[] extent(int row, Waveform waveform, double[] weights) {
        float[] rendered = new float[size];
        waveform.render(0, step(), bins(), size / (2 * rate), rendered);
        double[] series = new double[size];
        Arrays.setAll(series, i -> rendered[i] * weights[i / 2]);
        RealFft.inverse(series);
        Arrays.setAll(series, i -> series[i] * series[i]);
        // What lies beyond the example's own ends is only the ringing of the band's edges.
        float[] signal = examples.signals().row(row);
        int peak = peak(signal, baseline(signal, row));
        int before = Math.min(peak, size / 2 - Quantiles.index(series, ENERGY_OUTSIDE));
        int after = Math.min(signal.length - peak, Quantiles.index(series, 1 - ENERGY_OUTSIDE) - size / 2);
        return new float[] {(float) (Math.max(1, before) / rate), (float) (Math.max(1, after) / rate)};
    }

    private double baseline(float[] signal, int row) {
        double[] values = new double[signal.length];
        for (int i = 0; i < signal.length; i++) {
            if (!Float.isFinite(signal[i])) {
                throw new InputException(examples.origin() + ": row " + row + ", sample " + i + " is " + signal[i]
                        + " (counting from 0). Remove or repair that signal.");
            }
            values[i] = signal[i];
        }
        return origin.isPresent() ? 0 : Quantiles.select(values, values.length, values.length / 2);
    }

    private int peak(float[] signal, double baseline) {
        return origin.orElseGet(() -> Quantiles.argMax(0, signal.length, i -> Math.abs(signal[i] - baseline)));
    }

    /** From each knot, reaches as far as the tolerance allows, by doubling and then bisection. */
    private static int[] knots(double[] amplitude, double[] phase, double[] allowed, int first, int last) {
        IntStream.Builder knots = IntStream.builder().add(first);
        for (int from = first; from < last; ) {
            int good = from + 1;
            int bad = last + 1;
            while (bad - good > 1) {
                int trial = Math.min((good + bad) / 2, good + (good - from));
                if (fits(amplitude, phase, allowed, from, trial)) {
                    good = trial;
                } else {
                    bad = trial;
                }
            }
            knots.add(good);
            from = good;
        }
        return knots.build().toArray();
    }

    private static boolean fits(double[] amplitude, double[] phase, double[] allowed, int from, int to) {
        double rise = (amplitude[to] - amplitude[from]) / (to - from);
        double turn = (phase[to] - phase[from]) / (to - from);
        for (int k = from + 1; k < to; k++) {
            double line = amplitude[from] + rise * (k - from);
            double slip = phase[from] + turn * (k - from) - phase[k];
            double error =
                    (line - amplitude[k]) * (line - amplitude[k]) + line * amplitude[k] * Math.min(4, slip * slip);
            if (error > allowed[k]) {
                return false;
            }
        }
        return true;
    }

    private static double ramp(int distance, double width) {
        return distance >= width ? 1 : 0.5 - 0.5 * Math.cos(Math.PI * (distance + 0.5) / (width + 0.5));
    }
}
