package org.tpopt.scan.family.examples;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.Matrix;
import org.tpopt.api.SignalReader;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.FrequencyGrid;

/** Examples that came as samples, read as amplitude and unwrapped phase on a coarse grid, which suits some families. */
public final class UnwrappedExamples {
    /** As many as the exporter writes. */
    private static final int FREQUENCIES = 96;

    /** Above the last bin with this share of the largest amplitude, the phase is noise, and is held level. */
    private static final double FAINT_SHARE = 0.01;

    private final Examples examples;
    private final Band band;
    private final FrequencyGrid grid;
    private final Matrix rows;
    private final double[] matches;
    private final double[] cycles;

    UnwrappedExamples(Examples examples, ExampleSpectra spectra, Band band, double[] weights, Compute compute) {
        this.examples = examples;
        this.band = band;
        double[] hertz = new double[FREQUENCIES];
        Arrays.setAll(hertz, k -> band.low() * Math.pow(band.high() / band.low(), k / (FREQUENCIES - 1.0)));
        hertz[FREQUENCIES - 1] = band.high();
        grid = new FrequencyGrid(hertz);
        FrequencyGrid.Stencil bins = grid.stencil(IntStream.range(0, spectra.bins())
                .mapToDouble(k -> k * spectra.step())
                .toArray());
        rows = Matrix.zeros(examples.signals().rows(), 2 * FREQUENCIES);
        matches = new double[rows.rows()];
        cycles = new double[rows.rows()];
        compute.forEach(rows.rows(), row -> {
            double[] spectrum = spectra.spectrum(row);
            unwrap(spectrum, spectra.step(), row);
            measure(spectrum, weights, bins, spectra.step(), row);
        });
    }

    public Band band() {
        return band;
    }

    /** The match that all but the worst twentieth of the examples have with what is kept of them. */
    public double smoothness() {
        return Quantiles.of(matches, 0.05);
    }

    /**
     * A typical example's spread in time, times its spread in frequency: near 0.1 for a pulse, and above 1 for a chirp.
     */
    public double timeBandwidth() {
        return Quantiles.of(cycles, 0.5);
    }

    private void unwrap(double[] spectrum, double step, int row) {
        int bins = spectrum.length / 2;
        double[] amplitude = new double[bins];
        Arrays.setAll(amplitude, k -> Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]));
        int first = Math.min(bins - 2, (int) (band.low() / step));
        double faint = FAINT_SHARE * Arrays.stream(amplitude, first, bins).max().orElseThrow();
        int last = bins - 1;
        while (last > first && amplitude[last] < faint) {
            last--;
        }
        double[] phase = new double[bins];
        for (int k = first; k < bins; k++) {
            double angle = Math.atan2(spectrum[2 * k + 1], spectrum[2 * k]);
            phase[k] = k == first
                    ? angle
                    : k > last ? phase[last] : angle + 2 * Math.PI * Math.rint((phase[k - 1] - angle) / (2 * Math.PI));
        }
        for (int i = 0; i < FREQUENCIES; i++) {
            int below = Math.min(bins - 2, (int) (grid.hertz()[i] / step));
            double part = Math.min(1, grid.hertz()[i] / step - below);
            rows.set(row, i, (float) (amplitude[below] + part * (amplitude[below + 1] - amplitude[below])));
            rows.set(row, FREQUENCIES + i, (float) (phase[below] + part * (phase[below + 1] - phase[below])));
        }
    }

    private void measure(double[] spectrum, double[] weights, FrequencyGrid.Stencil bins, double step, int row) {
        float[] kept = rows.row(row);
        float[] leads = grid.leads(kept, FREQUENCIES);
        double overlap = 0;
        double own = Double.MIN_NORMAL;
        double energy = Double.MIN_NORMAL;
        double[] moments = new double[4];
        for (int k = 0; k < weights.length; k++) {
            double weight = weights[k] * weights[k];
            double amplitude = bins.at(k, kept, 0);
            double phase = bins.at(k, kept, FREQUENCIES);
            overlap += weight * amplitude * (spectrum[2 * k] * Math.cos(phase) + spectrum[2 * k + 1] * Math.sin(phase));
            energy += weight * (spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1]);
            double power = weight * amplitude * amplitude;
            double lead = bins.at(k, leads, 0);
            own += power;
            moments[0] += power * k * step;
            moments[1] += power * k * step * k * step;
            moments[2] += power * lead;
            moments[3] += power * lead * lead;
        }
        matches[row] = overlap / Math.sqrt(own) / Math.sqrt(energy);
        double frequencyVariance = moments[1] / own - Math.pow(moments[0] / own, 2);
        cycles[row] = Math.sqrt(Math.max(0, frequencyVariance * (moments[3] / own - Math.pow(moments[2] / own, 2))));
    }

    public double[] frequencies() {
        return grid.hertz();
    }

    /** A row for each example: its amplitudes, and then its phases. */
    public SignalReader reader() {
        return SignalReader.of(new Examples(examples.origin(), rows, examples.parameters(), examples.sampleRate()));
    }
}
