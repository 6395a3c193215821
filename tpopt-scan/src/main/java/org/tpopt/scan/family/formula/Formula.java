package org.tpopt.scan.family.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tpopt.analytic.Family;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.scan.dsp.Band;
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

    /** The fewest samples in a transform, so that a narrow band of a brief signal still has some bins. */
    private static final int SHORTEST_TRANSFORM = 256;

    /** The step of the central differences that derivatives are checked by, as a share of a parameter's range. */
    private static final double STEP_SHARE = 1e-6;

    /** The share by which a derivative may differ from those. A smaller error only slows the descent. */
    private static final double DERIVATIVE_ERROR_SHARE = 0.1;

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
        lower = family.lower().clone();
        upper = family.upper().clone();
        if (parameters.isEmpty()
                || Set.copyOf(parameters).size() != lower.length
                || parameters.size() != lower.length
                || upper.length != lower.length) {
            throw fault(
                    "names the parameters " + parameters + ", and has " + lower.length + " lower and " + upper.length
                            + " upper bounds. It needs one or more parameters, each with its own name and two bounds.");
        }
        for (int j = 0; j < lower.length; j++) {
            if (!(lower[j] <= upper[j] && Double.isFinite(upper[j] - lower[j]))) {
                throw fault("has " + parameters.get(j) + " from " + lower[j] + " to " + upper[j]
                        + ". Bounds must be finite, the lower first.");
            }
        }
        if (!(rate > 0 && Double.isFinite(rate))) {
            throw fault("has " + rate + " samples a second.");
        }
        length = call(family::signal, lower).length;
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
        double[] signal = samples(values(place));
        return scaled(signal, 1 / norm(signal));
    }

    /** The formula's derivative along each coordinate, in the scale of {@link #signal}. */
    double[][] derivatives(float[] place) {
        double[] point = values(place);
        double norm = norm(samples(point));
        double[][] rows = call(family::jacobian, point);
        if (rows.length != place.length) {
            throw fault("gives " + rows.length + " derivatives for its " + place.length + " parameters.");
        }
        return IntStream.range(0, rows.length)
                .mapToObj(j -> upper[j] > lower[j]
                        ? scaled(checked(rows[j], "derivative", point), (upper[j] - lower[j]) / norm)
                        : new double[length])
                .toArray(double[][]::new);
    }

    /** Refuses derivatives that central differences contradict, with which a descent would stop short in silence. */
    void checkDerivatives(float[] place) {
        double[][] rows = derivatives(place);
        double scale = 1 / (2 * STEP_SHARE * norm(samples(values(place))));
        for (int j = 0; j < rows.length; j++) {
            double[] point = values(place);
            point[j] += STEP_SHARE * (upper[j] - lower[j]);
            double[] ahead = samples(point);
            point[j] -= 2 * STEP_SHARE * (upper[j] - lower[j]);
            double[] behind = samples(point);
            double[] row = rows[j];
            double error = norm(IntStream.range(0, length)
                    .mapToDouble(i -> scale * (ahead[i] - behind[i]) - row[i])
                    .toArray());
            if (error > DERIVATIVE_ERROR_SHARE * Math.max(1e-3, norm(row))) {
                throw fault(
                        "has a derivative by " + parameters.get(j) + " at " + Arrays.toString(values(place))
                                + " that is not the change in its signal. The Jacobian may be wrong, or the signal's array may not be a new one at each call.");
            }
        }
    }

    /** The spectrum in a band of a signal or a derivative, whose sample {@code origin} is at time 0. Every bin is a knot. */
    Waveform waveform(double[] samples, int origin, Band band) {
        double[] spectrum = new double[RealFft.sizeFor(Math.max(SHORTEST_TRANSFORM, (double) PADDING * length))];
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

    private double[] samples(double[] point) {
        double[] signal = checked(call(family::signal, point), "signal", point).clone();
        if (norm(signal) == 0) {
            throw fault("gives a signal of zeros at " + Arrays.toString(point) + ".");
        }
        return signal;
    }

    private <T> T call(Function<double[], T> method, double[] point) {
        try {
            return Objects.requireNonNull(method.apply(point.clone()), "it returns null");
        } catch (RuntimeException e) {
            throw new InputException(
                    "The family '" + name + "' fails at " + Arrays.toString(point) + " (" + e
                            + "). Mend its plug-in: the formula must work in all its box, and a little outside.",
                    e);
        }
    }

    private double[] checked(double[] samples, String what, double[] point) {
        if (samples.length != length) {
            throw fault("gives a " + what + " of " + samples.length + " samples at " + Arrays.toString(point)
                    + ", but all must have " + length + ", as the first has.");
        }
        if (!Arrays.stream(samples).allMatch(Double::isFinite)) {
            throw fault("gives a " + what + " at " + Arrays.toString(point) + " that has NaN or infinite samples.");
        }
        return samples;
    }

    private static double norm(double[] samples) {
        return Math.sqrt(Arrays.stream(samples).map(value -> value * value).sum());
    }

    private static double[] scaled(double[] samples, double scale) {
        return Arrays.stream(samples).map(value -> value * scale).toArray();
    }

    private InputException fault(String what) {
        return new InputException("The family '" + name + "' " + what + " Check its options, or mend its plug-in.");
    }
}
