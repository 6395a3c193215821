package org.tpopt.scan.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.LaneFft;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.SineTable;

/**
 * The rival of a chirp: a sine-Gaussian in the whitened data, whose frequencies all arrive at once. A knock or a
 * spark in an instrument makes one, whereas an orbit sweeps through its frequencies in turn. They are as in
 * the observatories' own lists of glitches. For one thread.
 */
public final class SineGaussianBank {
    /** A sine-Gaussian's middle frequency over the standard deviation of its amplitude spectrum. */
    private static final double[] SHARPNESSES = {1.5, 3, 6};

    /**
     * The signal windows before a peak in which a sine-Gaussian counts: a template's last cycles can sit on a glitch
     * there.
     */
    private static final double WINDOWS_BEFORE = 0.25;

    /** Those after it, where the template has only its ringdown. */
    private static final double WINDOWS_AFTER = 0.08;

    private final Whitened data;
    private final Lanes lanes;
    private final double window;
    private final Snippet snippet;

    /**
     * Each holds a sine-Gaussian's spectrum in each lane, reordered. A family that is not of chirps has none, since it may be like them.
     */
    private final List<float[]> packs = new ArrayList<>();

    /** Of half the snippet's size, which holds the band. One gives the even samples of a correlation, and another the odd. */
    private final LaneFft transform;

    private final float[] spectrum;
    private final float[] series;

    public SineGaussianBank(TemplateFamily model, Whitened data, Lanes lanes) {
        this.data = data;
        this.lanes = lanes;
        window = model.signalWindow();
        snippet = new Snippet(data, Math.max(16, RealFft.sizeFor(window * data.rate())));
        transform = LaneFft.of(snippet.size / 2);
        spectrum = new float[snippet.size];
        series = new float[snippet.size / 2 * Lanes.POINT];
        int count = 0;
        for (double sharpness : model.areChirps() ? SHARPNESSES : new double[0]) {
            // Neighbours are a little under a standard deviation apart, and so match to 0.85.
            for (double hertz = model.band().low(); hertz < model.band().high(); hertz *= 1 + 0.8 / sharpness) {
                add(count++, hertz, hertz / sharpness);
            }
        }
    }

    /** The peak, with the SNR of the best sine-Gaussian near it, unless its own is under {@code leastSnr}. */
    public SnrPeak test(SnrPeak peak, double leastSnr) {
        if (packs.isEmpty() || peak.snr() < leastSnr) {
            return peak;
        }
        snippet.centreOn(data.sample(peak.time() + (WINDOWS_AFTER - WINDOWS_BEFORE) * window / 2));
        // The data are the filter here, which reverses time. The times that are sought are even about the middle.
        int reach = (int) ((WINDOWS_BEFORE + WINDOWS_AFTER) / 2 * window * data.rate());
        float most = 0;
        for (int odd = 0; odd < 2; odd++) {
            delayData(odd);
            int from = (snippet.size / 2 - reach + 1 - odd) / 2;
            int to = (snippet.size / 2 + reach + 1 - odd) / 2;
            for (float[] pack : packs) {
                transform.correlateReordered(lanes, pack, 0, spectrum, series, 0);
                most = largest(from, to, most);
            }
        }
        return peak.withSineGaussianSnr(Math.sqrt(most));
    }

    /** Writes the snippet's spectrum, reordered, as it is some samples later. */
    private void delayData(int samples) {
        int turn = SineTable.angle(-samples / (double) snippet.size);
        for (int k = snippet.low; k < snippet.low + snippet.weights.length; k++) {
            float re = (float) snippet.transform[2 * k];
            float im = (float) snippet.transform[2 * k + 1];
            spectrum[2 * transform.place(k)] = re * SineTable.cos(k * turn) - im * SineTable.sin(k * turn);
            spectrum[2 * transform.place(k) + 1] = re * SineTable.sin(k * turn) + im * SineTable.cos(k * turn);
        }
    }

    /** The largest |z|^2 among some points of the series, if it is over {@code least}. */
    private float largest(int from, int to, float least) {
        float most = least;
        for (int point = lanes.nextAbove(series, 0, from, to, most);
                point < to;
                point = lanes.nextAbove(series, 0, point + 1, to, most)) {
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                most = Math.max(most, Lanes.power(series, point, lane));
            }
        }
        return most;
    }

    private void add(int index, double middle, double width) {
        if (index % Lanes.WIDTH == 0) {
            packs.add(new float[series.length]);
        }
        double[] shape = new double[snippet.weights.length];
        for (int k = 0; k < shape.length; k++) {
            double widths = ((snippet.low + k) * snippet.spacing - middle) / width;
            // The far tails are cut off: they would be subnormal floats, which are slow.
            shape[k] = snippet.weights[k] > 0 && Math.abs(widths) < 4 ? Math.exp(-widths * widths / 2) : 0;
        }
        double energy = Arrays.stream(shape).map(value -> value * value).sum();
        // One that lies where the data were filtered out has only its tail left, and is dropped.
        double scale = energy > 0.1 ? Math.sqrt(2 / (snippet.size * energy)) : 0;
        for (int k = 0; k < shape.length; k++) {
            packs.get(packs.size() - 1)[transform.place(snippet.low + k) * Lanes.POINT + index % Lanes.WIDTH] =
                    (float) (scale * shape[k]);
        }
    }
}
