package org.tpopt.scan.family.formula;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.analytic.Family;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.Waveform;
import org.tpopt.scan.spi.SignalFamily;

/**
 * A plug-in's {@link SignalFamily} at some options, with all that it returns checked. A place in its box has a coordinate
 * from 0 to 1 for each parameter. Safe for many threads.
 */
final class Formula {
    /** A transform's length over a signal's. A {@link Waveform}'s straight pieces then follow the spectrum closely. */
    private static final int PADDING = 4;

    final String name;
    final List<String> parameters;
    final double rate;
    final double[] lower;
    final double[] upper;

    /** Samples in a signal. */
    final int length;

    private final Family family;

    Formula(SignalFamily provider, Options options) {
        name = provider.name();
        parameters = List.copyOf(provider.parameters());
        rate = provider.sampleRate(options);
        family = provider.formula(options);
        lower = family.lower();
        upper = family.upper();
        if (parameters.isEmpty()
                || lower.length != parameters.size()
                || upper.length != lower.length
                || !IntStream.range(0, lower.length)
                        .allMatch(j -> lower[j] <= upper[j] && Double.isFinite(upper[j] - lower[j]))) {
            throw fault("has the parameters " + parameters + ", from " + Arrays.toString(lower) + " to "
                    + Arrays.toString(upper) + ". Each of one or more needs finite bounds, the lower first.");
        }
        if (!(rate > 0 && Double.isFinite(rate))) {
            throw fault("has " + rate + " samples a second.");
        }
        length = family.signal(lower.clone()).length;
    }

    /** The parameters at a place. */
    double[] values(float[] place) {
        return IntStream.range(0, place.length)
                .mapToDouble(j -> lower[j] + place[j] * (upper[j] - lower[j]))
                .toArray();
    }

    float[] place(double[] values) {
        float[] place = new float[values.length];
        for (int j = 0; j < place.length; j++) {
            place[j] = upper[j] > lower[j] ? (float) ((values[j] - lower[j]) / (upper[j] - lower[j])) : 0;
        }
        return place;
    }

    /** The signal at a place, at unit norm. */
    double[] signal(float[] place) {
        double[] signal = checked(family.signal(values(place)), "signal", place);
        return scaled(signal, 1 / norm(signal, place));
    }

    /** The formula's derivative along each coordinate, in the scale of {@link #signal}. */
    double[][] derivatives(float[] place) {
        double norm = norm(family.signal(values(place)), place);
        double[][] rows = family.jacobian(values(place));
        if (rows.length != place.length) {
            throw fault("gives " + rows.length + " derivatives for its " + place.length + " parameters.");
        }
        return IntStream.range(0, rows.length)
                .mapToObj(j -> upper[j] > lower[j]
                        ? scaled(checked(rows[j], "derivative", place), (upper[j] - lower[j]) / norm)
                        : new double[length])
                .toArray(double[][]::new);
    }

    /** The index of a signal's largest sample, which is what a trigger's time is of. */
    static int peak(double[] signal) {
        return Quantiles.argMax(0, signal.length, i -> Math.abs(signal[i]));
    }

    /** The spectrum in a band of a signal or a derivative, whose sample {@code origin} is at time 0. Every bin is a knot. */
    Waveform waveform(double[] samples, int origin, Band band) {
        double[] spectrum = new double[RealFft.sizeFor(Math.max(256, (double) PADDING * length))];
        for (int i = 0; i < length; i++) {
            spectrum[(i - origin) & (spectrum.length - 1)] = samples[i];
        }
        RealFft.forward(spectrum);
        double step = rate / spectrum.length;
        int[] bins = IntStream.range(
                        (int) (band.low() / step), Math.min(spectrum.length / 2, (int) (band.high() / step) + 2))
                .toArray();
        float[] amplitudes = new float[bins.length];
        float[] turns = new float[bins.length];
        for (int i = 0; i < bins.length; i++) {
            double re = spectrum[2 * bins[i]];
            double im = spectrum[2 * bins[i] + 1];
            double turn = Math.atan2(im, re) / (2 * Math.PI);
            amplitudes[i] = (float) Math.sqrt((re * re + im * im) / rate);
            turns[i] = (float) (i == 0 ? turn : turn + Math.rint(turns[i - 1] - turn));
        }
        return new Waveform(step, bins, amplitudes, turns);
    }

    private double[] checked(double[] samples, String what, float[] place) {
        if (samples.length != length || !Arrays.stream(samples).allMatch(Double::isFinite)) {
            throw fault("gives a " + what + " at " + Arrays.toString(values(place)) + " that is not " + length
                    + " finite samples.");
        }
        return samples;
    }

    private double norm(double[] signal, float[] place) {
        double norm =
                Math.sqrt(Arrays.stream(signal).map(value -> value * value).sum());
        if (!(norm > 0)) {
            throw fault("gives a signal of zeros at " + Arrays.toString(values(place)) + ".");
        }
        return norm;
    }

    private static double[] scaled(double[] samples, double scale) {
        return Arrays.stream(samples).map(value -> value * scale).toArray();
    }

    private InputException fault(String what) {
        return new InputException("The family '" + name + "' " + what + " Check its options, or mend its plug-in.");
    }
}
