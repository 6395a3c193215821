package org.tpopt.scan.rank;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Spectrum;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.model.FrequencyGrid;
import org.tpopt.scan.model.PhaseChart;
import org.tpopt.scan.model.TemplatePoint;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.model.Waveform;
import org.tpopt.scan.optimise.SnrPeak;

/** How alike two triggers' waveforms are, in their instruments' combined noise. Safe for many threads. */
final class TemplateMatch {
    private static final int MAX_BINS = 384;

    /**
     * Charts whose durations differ by this many signal windows, and this share, cannot match, and are not compared.
     */
    private static final double UNLIKE = 2;

    private static final double UNLIKE_SHARE = 0.02;

    private final TemplateSet model;
    private final double spacing;
    private final float[] weights;
    private final Map<Integer, float[]> units = new ConcurrentHashMap<>();
    private final FrequencyGrid.@Nullable Stencil stencil;

    /** Takes no spectra for white noise. */
    TemplateMatch(TemplateSet model, List<Spectrum> spectra) {
        this.model = model;
        double width = model.band().high() - model.band().low();
        spacing = Math.max(width / MAX_BINS, 0.5 / model.longestSeconds());
        double[] inverse = new double[(int) (width / spacing) + 1];
        Arrays.fill(inverse, spectra.isEmpty() ? 1 : 0);
        for (Spectrum spectrum : spectra) {
            double[] own = new double[inverse.length];
            Arrays.setAll(own, k -> {
                double power = spectrum.at(model.band().low() + k * spacing);
                return power > 0 ? 1 / power : 0;
            });
            double sum = Math.max(Double.MIN_NORMAL, Arrays.stream(own).sum());
            Arrays.setAll(inverse, k -> inverse[k] + own[k] / sum);
        }
        weights = new float[inverse.length];
        for (int k = 0; k < weights.length; k++) {
            weights[k] = (float) Math.sqrt(inverse[k]);
        }
        double[] hertz = IntStream.range(0, weights.length)
                .mapToDouble(k -> model.band().low() + k * spacing)
                .toArray();
        stencil = model.charts().isEmpty() ? null : model.charts().grid().stencil(hertz);
    }

    /** The match over phase and over delays up to {@code maxDelay}, when b's peak is {@code gap} seconds after a's. */
    double between(SnrPeak a, SnrPeak b, double gap, double maxDelay) {
        float[] product;
        if (stencil == null) {
            product = product(
                    units.computeIfAbsent(a.template(), this::unit), units.computeIfAbsent(b.template(), this::unit));
        } else {
            double first = model.templates().get(a.template()).duration();
            double second = model.templates().get(b.template()).duration();
            if (Math.abs(first - second) > UNLIKE * model.signalWindow() + UNLIKE_SHARE * Math.min(first, second)) {
                return 0;
            }
            // What neither instrument recorded says nothing of whether they saw one signal.
            double lowest = Math.max(a.lowest(), b.lowest());
            product = product(unit(a.point(), lowest, stencil), unit(b.point(), lowest, stencil));
        }
        int steps = (int) Math.min(1000, Math.ceil(maxDelay * 1.5 * model.band().high()));
        double best = 0;
        for (int step = -steps; step <= steps; step++) {
            best = Math.max(
                    best, power(product, SineTable.angle((gap + maxDelay * step / Math.max(1, steps)) * spacing)));
        }
        return Math.min(1, Math.sqrt(best));
    }

    private static float[] product(float[] first, float[] second) {
        float[] product = new float[Math.min(first.length, second.length)];
        for (int i = 0; i < product.length; i += 2) {
            product[i] = first[i] * second[i] + first[i + 1] * second[i + 1];
            product[i + 1] = first[i + 1] * second[i] - first[i] * second[i + 1];
        }
        return product;
    }

    /** A point of a chart, weighted and at unit norm from {@code lowest} hertz. */
    private float[] unit(TemplatePoint point, double lowest, FrequencyGrid.Stencil at) {
        PhaseChart chart = model.charts().charts().get(point.template());
        float[] phase = chart.phaseAt(point.x());
        float[] values = new float[2 * weights.length];
        for (int k = (int) Math.max(0, (lowest - model.band().low()) / spacing); k < weights.length; k++) {
            float amplitude = (float) at.at(k, chart.amplitude(), 0) * weights[k];
            int angle = SineTable.angle(at.at(k, phase, 0) / (2 * Math.PI));
            values[2 * k] = amplitude * SineTable.cos(angle);
            values[2 * k + 1] = amplitude * SineTable.sin(angle);
        }
        float scale = (float) (1 / Math.sqrt(Math.max(1e-30, Arithmetic.plain().energy(values, 0, values.length))));
        for (int i = 0; i < values.length; i++) {
            values[i] *= scale;
        }
        return values;
    }

    private static double power(float[] product, int turn) {
        float re = 0;
        float im = 0;
        for (int i = 0, angle = 0; i < product.length; i += 2, angle += turn) {
            re += product[i] * SineTable.cos(angle) - product[i + 1] * SineTable.sin(angle);
            im += product[i] * SineTable.sin(angle) + product[i + 1] * SineTable.cos(angle);
        }
        return re * re + im * im;
    }

    private float[] unit(int template) {
        Waveform waveform = model.waveform(template);
        double low = model.band().low();
        int count = Math.max(1, Math.min(weights.length, (int) ((waveform.highest() - low) / spacing) + 1));
        return waveform.unit(low, spacing, Arrays.copyOf(weights, count));
    }
}
