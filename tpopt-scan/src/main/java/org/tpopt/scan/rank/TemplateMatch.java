package org.tpopt.scan.rank;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.model.Waveform;

/** How alike two triggers' waveforms are, in their instruments' combined noise. Safe for many threads. */
final class TemplateMatch {
    private static final int MAX_BINS = 384;

    private final TemplateSet model;
    private final double spacing;
    private final float[] weights;
    private final Map<Integer, float[]> units = new ConcurrentHashMap<>();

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
    }

    /** The match over phase and over delays up to {@code maxDelay}, when b's peak is {@code gap} seconds after a's. */
    double between(int a, int b, double gap, double maxDelay) {
        float[] first = units.computeIfAbsent(a, this::unit);
        float[] second = units.computeIfAbsent(b, this::unit);
        float[] product = new float[Math.min(first.length, second.length)];
        for (int i = 0; i < product.length; i += 2) {
            product[i] = first[i] * second[i] + first[i + 1] * second[i + 1];
            product[i + 1] = first[i + 1] * second[i] - first[i] * second[i + 1];
        }
        int steps = (int) Math.min(1000, Math.ceil(maxDelay * 1.5 * model.band().high()));
        double best = 0;
        for (int step = -steps; step <= steps; step++) {
            best = Math.max(
                    best, power(product, SineTable.angle((gap + maxDelay * step / Math.max(1, steps)) * spacing)));
        }
        return Math.min(1, Math.sqrt(best));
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
