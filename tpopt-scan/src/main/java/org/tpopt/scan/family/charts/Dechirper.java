package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.Waveform;

/**
 * Correlates whitened data with a reference's phase, by overlap-save: y is the inverse transform of D(f) w(f) R*(f),
 * for the whitening gain w and an all-pass chirp R. For one thread.
 */
final class Dechirper {
    /**
     * How a range of the data is cut into transforms. Each yields {@code size - overlap} samples; of the overlap,
     * {@code after} is at its end.
     */
    private record Cutting(int size, int overlap, int after) {}

    private final Whitened data;
    private final int from;
    private final int to;
    private final float[] dechirped;

    // References come shortest first, and most share a cutting with the last, and so the data's transforms.
    private Cutting cutting = new Cutting(0, 0, 0);
    private final List<float[]> spectra = new ArrayList<>();
    private float[] chirp = new float[0];
    private double[] series = new double[0];

    /** Serves the samples from {@code from} up to {@code to}. */
    Dechirper(Whitened data, int from, int to) {
        this.data = data;
        this.from = Math.max(0, from);
        this.to = Math.min(data.samples().length, to);
        dechirped = new float[data.samples().length];
    }

    /**
     * Takes a chirp that lasts as {@code extent} does. The result, by sample of the data, is overwritten by the next
     * call.
     */
    float[] apply(Waveform allPass, Template extent) {
        // The gain's own response reaches half a segment each way.
        int reach = data.whitener().segment() / 2;
        int after = (int) Math.ceil(extent.after() * data.rate() / reach) * reach + reach;
        Cutting wanted = cutting((int) (extent.before() * data.rate()) + reach + after, after);
        if (!wanted.equals(cutting)) {
            transform(wanted);
        }
        allPass.render(0, data.rate() / cutting.size(), chirp.length / 2, 0, chirp);
        int at = from;
        for (float[] spectrum : spectra) {
            multiply(spectrum, chirp, series);
            RealFft.inverse(series);
            int count = Math.min(cutting.size() - cutting.overlap(), to - at);
            round(series, cutting.overlap() - after, dechirped, at, count);
            at += count;
        }
        return dechirped;
    }

    private static void multiply(float[] spectrum, float[] chirp, double[] series) {
        for (int i = 0; i < spectrum.length; i += 2) {
            series[i] = spectrum[i] * chirp[i] + spectrum[i + 1] * chirp[i + 1];
            series[i + 1] = spectrum[i + 1] * chirp[i] - spectrum[i] * chirp[i + 1];
        }
        Arrays.fill(series, spectrum.length, series.length, 0);
    }

    private static void round(double[] series, int first, float[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            out[at + i] = (float) series[first + i];
        }
    }

    /** The size that costs least. One beyond the cache costs more than its logarithm says, hence the square. */
    private Cutting cutting(int length, int after) {
        int grain = RealFft.sizeFor(length) / 8;
        int overlap = (length + grain - 1) / grain * grain;
        Cutting best = cutting;
        double least = Double.POSITIVE_INFINITY;
        for (int size = RealFft.sizeFor(overlap + 1.0); size <= 16L * overlap; size *= 2) {
            double cost = Math.ceil((to - from) / (double) (size - overlap)) * size * Math.pow(Math.log(size), 2);
            if (cost < least) {
                least = cost;
                best = new Cutting(size, overlap, after);
            }
        }
        return best;
    }

    private void transform(Cutting wanted) {
        cutting = wanted;
        float[] weights = data.whitener().weights(data.rate() / wanted.size());
        float[] samples = data.samples();
        series = new double[wanted.size()];
        chirp = new float[2 * weights.length];
        spectra.clear();
        for (int at = from; at < to; at += wanted.size() - wanted.overlap()) {
            int origin = at - (wanted.overlap() - wanted.after());
            Arrays.fill(series, 0);
            for (int i = Math.max(0, -origin); i < Math.min(series.length, samples.length - origin); i++) {
                series[i] = samples[origin + i];
            }
            RealFft.forward(series);
            float[] spectrum = new float[chirp.length];
            for (int i = 0; i < spectrum.length; i++) {
                spectrum[i] = (float) series[i] * weights[i >> 1];
            }
            spectra.add(spectrum);
        }
    }
}
