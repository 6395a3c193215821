package org.tpopt.scan.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.RealFft;

/** Takes recovered signals out of whitened data. */
public final class Residual {
    /** The samples of the residual that are gated together. */
    private static final int BLOCK_SAMPLES = 32;

    /** They are gated if they have this many times the noise's power, which Gaussian noise does once in 1e12. */
    private static final double LOUD_POWER = 4;

    private Residual() {}

    /** The data less each peak's waveform. They are not changed, and are returned as they are if there is no peak. */
    public static Whitened without(TemplateFamily model, Whitened data, List<SnrPeak> peaks) {
        if (peaks.isEmpty()) {
            return data;
        }
        Whitened residual =
                new Whitened(data.start(), data.samples().clone(), data.usable(), data.spectrum(), data.whitener());
        for (SnrPeak peak : peaks) {
            Snippet snippet = Snippet.around(peak, model, data);
            residual.subtract(
                    peak.hasClearHarmonics()
                            ? projection(model, snippet, peak.whole().orElseThrow())
                            : recovered(model, snippet, peak),
                    snippet.origin());
        }
        return residual;
    }

    /**
     * Zeroes, in place, what is still loud in the residual of some data during a signal that was subtracted from them. Whatever is
     * louder than that signal was at the time is something else, and stays.
     */
    public static void gateRemains(TemplateFamily model, Whitened data, Whitened residual, SnrPeak signal) {
        float[] samples = residual.samples();
        Interval times = signal.times(model);
        int end = (int) Math.min(samples.length - BLOCK_SAMPLES, residual.sample(times.end()));
        for (int at = (int) Math.max(0, residual.sample(times.start())); at < end; at += BLOCK_SAMPLES) {
            double left = Arithmetic.plain().energy(samples, at, BLOCK_SAMPLES);
            if (left > LOUD_POWER * BLOCK_SAMPLES * residual.whitener().variance()
                    && left < subtracted(data, residual, at)) {
                Arrays.fill(samples, at, at + BLOCK_SAMPLES, 0);
            }
        }
    }

    /** The energy that was subtracted in a block. A merger's remains outlast its template a little, so the block before counts too. */
    private static double subtracted(Whitened data, Whitened residual, int at) {
        return IntStream.range(Math.max(0, at - BLOCK_SAMPLES), at + BLOCK_SAMPLES)
                .mapToDouble(i -> Math.pow(data.samples()[i] - residual.samples()[i], 2))
                .sum();
    }

    /** The part of a snippet that a template's harmonics span. They are made orthogonal in turn, by Gram and Schmidt. */
    private static double[] projection(TemplateFamily model, Snippet snippet, WholeFit fit) {
        double delay = (snippet.data.sample(fit.time()) - snippet.origin()) / snippet.data.rate();
        double[] data =
                Arrays.copyOfRange(snippet.transform, 2 * snippet.low, 2 * snippet.low + snippet.weighted.length);
        double[] left = data.clone();
        List<double[]> basis = new ArrayList<>();
        float[] values = new float[data.length];
        for (Waveform harmonic : Stream.concat(
                        Stream.of(model.waveform(fit.point())), model.harmonics(fit.point()).stream())
                .toList()) {
            harmonic.render(snippet.low * snippet.spacing, snippet.spacing, snippet.weights.length, delay, values);
            double[] direction = new double[values.length];
            Arrays.setAll(direction, i -> (double) values[i] * snippet.weights[i / 2]);
            basis.forEach(earlier -> takeOut(earlier, direction));
            takeOut(direction, left);
            basis.add(direction);
        }
        double[] series = new double[snippet.size];
        for (int i = 0; i < data.length; i++) {
            series[2 * snippet.low + i] = data[i] - left[i];
        }
        RealFft.inverse(series);
        return series;
    }

    /** Takes from a plain complex vector its part along a direction, which may be 0. */
    private static void takeOut(double[] direction, double[] vector) {
        double re = 0;
        double im = 0;
        double energy = Double.MIN_NORMAL;
        for (int i = 0; i < vector.length; i += 2) {
            re += direction[i] * vector[i] + direction[i + 1] * vector[i + 1];
            im += direction[i] * vector[i + 1] - direction[i + 1] * vector[i];
            energy += direction[i] * direction[i] + direction[i + 1] * direction[i + 1];
        }
        for (int i = 0; i < vector.length; i += 2) {
            vector[i] -= (re * direction[i] - im * direction[i + 1]) / energy;
            vector[i + 1] -= (re * direction[i + 1] + im * direction[i]) / energy;
        }
    }

    /** A peak's template over a snippet's samples: whitened, turned by its phase, and scaled to a norm that is its SNR. */
    public static double[] recovered(TemplateFamily model, Snippet snippet, SnrPeak peak) {
        SnrObjective objective = new SnrObjective(model, snippet);
        objective.render(model.waveform(peak.point()), snippet.data.sample(peak.time()));
        double[] series = new double[snippet.size];
        double energy = Double.MIN_NORMAL;
        double cos = Math.cos(peak.phase());
        double sin = Math.sin(peak.phase());
        for (int k = 0; k < objective.count(); k++) {
            double re = objective.terms[2 * k] * snippet.weights[k];
            double im = objective.terms[2 * k + 1] * snippet.weights[k];
            series[2 * (snippet.low + k)] = re * cos - im * sin;
            series[2 * (snippet.low + k) + 1] = re * sin + im * cos;
            energy += re * re + im * im;
        }
        RealFft.inverse(series);
        double scale = peak.snr() * Math.sqrt(snippet.size / (2 * energy));
        return Arrays.stream(series).map(value -> value * scale).toArray();
    }
}
