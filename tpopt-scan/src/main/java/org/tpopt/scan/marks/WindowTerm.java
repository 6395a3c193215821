package org.tpopt.scan.marks;

import org.tpopt.core.math.Arithmetic;

/** One window's part in a {@link ChannelFit}: its products with the data, and its likelihood. The symbols are of the formula there. */
final class WindowTerm {
    /** The least log likelihood ratio that one channel adds: it may be faulty, or see this signal otherwise. */
    static final double LEAST_LOG_RATIO = -4;

    private final PhaseFreedom freedom;

    /** The m of the likelihood. */
    private final double trust;

    final ChannelData channel;
    final TemplateWindow window;
    final double noise;

    /** Of freedom: n. */
    final double degrees;

    /** The products with the mean, and with its quadrature, a sample before the template's start, at it and after it. */
    final double[] inPhase = new double[3];

    final double[] across = new double[3];

    /** The data's product with each of the basis. */
    final double[] products;

    /** Where the template starts for this window. */
    double place;

    /** &lt;x, t&gt;, &lt;t, t&gt; and &lt;x, x&gt;. */
    double product;

    double energy;
    double power;

    WindowTerm(ChannelData channel, TemplateWindow window, double noise, PhaseFreedom freedom, double trust) {
        this.freedom = freedom;
        this.trust = trust;
        this.channel = channel;
        this.window = window;
        this.noise = noise;
        degrees = window.length() * channel.filter().share();
        products = new double[window.basis().length];
    }

    /** The same window, not yet measured. */
    WindowTerm afresh() {
        return new WindowTerm(channel, window, noise, freedom, trust);
    }

    private double dot(float[] series, int start) {
        return Arithmetic.plain().dot(series, 0, channel.samples(), start + window.from(), series.length);
    }

    /** With one of the basis, turned by a phase. */
    double dot(int vector, double phase, int start) {
        return Math.cos(phase) * dot(window.basis()[vector], start)
                + (freedom == PhaseFreedom.PHASE ? Math.sin(phase) * dot(window.quadratures()[vector], start) : 0);
    }

    void measure(int index, int start) {
        inPhase[index] = dot(window.basis()[0], start);
        across[index] = freedom == PhaseFreedom.PHASE ? dot(window.quadratures()[0], start) : 0;
    }

    /** Moves the three by one sample, so that they are around {@code middle}. */
    void shift(int direction, int middle) {
        inPhase[1 - direction] = inPhase[1];
        inPhase[1] = inPhase[1 + direction];
        across[1 - direction] = across[1];
        across[1] = across[1 + direction];
        measure(1 + direction, middle + direction);
    }

    /** Takes the weights of the basis. */
    void weigh(double[] weights) {
        product = 0;
        energy = 0;
        for (int j = 0; j < weights.length; j++) {
            product += weights[j] * products[j];
            for (int i = 0; i < weights.length; i++) {
                energy += weights[j] * window.gram()[j][i] * weights[i];
            }
        }
    }

    double snr() {
        return product / Math.sqrt(energy * noise);
    }

    double logRatio(double amplitude) {
        return (degrees + trust) / 2 * Math.log((trust * noise + power) / (trust * noise + residual(amplitude)));
    }

    /** The inverse of the noise that the window seems to have; 0 if it vetoes the amplitude. */
    double precision(double amplitude) {
        double residual = residual(amplitude);
        return residual > power && logRatio(amplitude) <= LEAST_LOG_RATIO
                ? 0
                : (degrees + trust) / (trust * noise + residual);
    }

    double residual(double amplitude) {
        return Math.max(0, power - 2 * amplitude * product + amplitude * amplitude * energy);
    }
}
