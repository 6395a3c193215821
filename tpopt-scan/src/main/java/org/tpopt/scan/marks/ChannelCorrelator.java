package org.tpopt.scan.marks;

import java.util.Arrays;
import org.tpopt.scan.dsp.RealFft;

/**
 * Correlates several channels with as many templates by FFT, and sums them before the one transform back. For one thread.
 */
final class ChannelCorrelator {
    /** The share of the bins that is kept. The rest is beyond the band, since the grid is oversampled. */
    private static final double KEPT_BIN_SHARE = 0.7;

    private final double[] buffer;
    private final Bins sum;

    /** A spectrum, with its parts apart so that loops over them are vectorised. */
    record Bins(float[] re, float[] im) {}

    /** Takes the samples in a transform: a power of two. */
    ChannelCorrelator(int size) {
        buffer = new double[size];
        sum = new Bins(new float[(int) (KEPT_BIN_SHARE * size / 2)], new float[(int) (KEPT_BIN_SHARE * size / 2)]);
    }

    int size() {
        return buffer.length;
    }

    /** Those that are kept, from 0. */
    int bins() {
        return sum.re.length;
    }

    /** The spectrum of some samples, times a factor, as plain complex. */
    float[] filter(float[] samples, double factor) {
        Bins bins = transform(samples, 0);
        float[] filter = new float[2 * bins()];
        for (int k = 1; k < bins(); k++) {
            filter[2 * k] = (float) (factor * bins.re[k]);
            filter[2 * k + 1] = (float) (factor * bins.im[k]);
        }
        return filter;
    }

    /** The spectrum of the samples from {@code from}, with zeros after their end. */
    Bins transform(float[] samples, int from) {
        int count = Math.min(buffer.length, samples.length - from);
        for (int i = 0; i < count; i++) {
            buffer[i] = samples[from + i];
        }
        Arrays.fill(buffer, count, buffer.length, 0);
        RealFft.forward(buffer);
        Bins bins = new Bins(new float[sum.re.length], new float[sum.re.length]);
        for (int k = 0; k < bins.re.length; k++) {
            bins.re[k] = (float) buffer[2 * k];
            bins.im[k] = (float) buffer[2 * k + 1];
        }
        return bins;
    }

    /** Starts a new sum. */
    void clear() {
        Arrays.fill(sum.re, 0);
        Arrays.fill(sum.im, 0);
    }

    /** Adds the data times the template's conjugate. */
    void add(Bins data, Bins template) {
        accumulate(sum.re, data.re, template.re, data.im, template.im, 1);
        accumulate(sum.im, data.im, template.re, data.re, template.im, -1);
    }

    /** At each lag, the sum over i of data[lag + i] template[i]. Negative lags wrap round to the end. */
    double[] inPhase() {
        return inverse(sum.re, sum.im, 1);
    }

    /** The same with the template's quadrature: the template with every phase a quarter turn ahead. */
    double[] quadrature() {
        return inverse(sum.im, sum.re, -1);
    }

    private double[] inverse(float[] re, float[] im, int sign) {
        double[] series = new double[buffer.length];
        for (int k = 1; k < re.length; k++) {
            series[2 * k] = re[k];
            series[2 * k + 1] = sign * im[k];
        }
        RealFft.inverse(series);
        return series;
    }

    private static void accumulate(float[] out, float[] a, float[] b, float[] c, float[] d, float sign) {
        for (int k = 0; k < out.length; k++) {
            out[k] += a[k] * b[k] + sign * c[k] * d[k];
        }
    }
}
