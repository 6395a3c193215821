package org.tpopt.scan.marks;

import java.util.Arrays;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.dsp.Warps;

/**
 * The part of a {@link ChannelTemplate} that is in one window of one channel.
 *
 * @param from the samples from the template's start to the window's
 * @param basis the mean, and then each direction
 * @param quadratures the same a quarter turn ahead
 * @param gram their inner products
 * @param envelope the mean's power, smoothed, since a signal's is only roughly where its template's is
 * @param tails the mean from as many samples before the window as after it, and zero within it; or none
 */
record TemplateWindow(
        int channel,
        int from,
        float[][] basis,
        float[][] quadratures,
        double[][] gram,
        float[] envelope,
        float[] tails) {
    /** Takes the samples on each side over which the envelope is smoothed. Only a free phase needs the quadratures of the directions. */
    static TemplateWindow of(
            int channel, int from, float[][] basis, float[] tails, int smoothing, PhaseFreedom freedom) {
        float[][] quadratures = Arrays.stream(basis)
                .limit(freedom == PhaseFreedom.PHASE ? basis.length : 1)
                .map(Warps::quadrature)
                .toArray(float[][]::new);
        double[][] gram = new double[basis.length][basis.length];
        for (int j = 0; j < basis.length; j++) {
            for (int i = 0; i <= j; i++) {
                gram[j][i] = Arithmetic.plain().dot(basis[j], 0, basis[i], 0, basis[0].length);
                gram[i][j] = gram[j][i];
            }
        }
        double[] sums = new double[basis[0].length + 1];
        for (int i = 0; i < basis[0].length; i++) {
            sums[i + 1] = sums[i] + (double) basis[0][i] * basis[0][i];
        }
        float[] envelope = new float[basis[0].length];
        for (int i = 0; i < envelope.length; i++) {
            envelope[i] =
                    (float) ((sums[Math.min(envelope.length, i + smoothing + 1)] - sums[Math.max(0, i - smoothing)])
                            / (2 * smoothing + 1));
        }
        return new TemplateWindow(channel, from, basis, quadratures, gram, envelope, tails);
    }

    int length() {
        return envelope.length;
    }

    /** The mean's. */
    double energy() {
        return gram[0][0];
    }

    /** The same with the mean's tails, as it is subtracted. It reaches equally far beyond each end. */
    float[] withTails(float[] shape) {
        if (tails.length == 0) {
            return shape;
        }
        float[] whole = tails.clone();
        Warps.add(1, shape, whole, (tails.length - shape.length) / 2);
        return whole;
    }

    /** The sum of its basis with some weights, turned by a phase. */
    float[] shape(double[] weights, double phase) {
        float[] shape = new float[length()];
        for (int j = 0; j < basis.length; j++) {
            Warps.add(weights[j] * Math.cos(phase), basis[j], shape, 0);
            if (phase != 0 && j < quadratures.length) {
                Warps.add(weights[j] * Math.sin(phase), quadratures[j], shape, 0);
            }
        }
        return shape;
    }
}
