package org.tpopt.scan.search;

/**
 * A template that matches one detector's data.
 *
 * @param time of the signal's peak, on the recording's clock
 * @param template its index in the model
 * @param snr the modulus of the complex signal-to-noise ratio, whose square has mean 2 in noise, as in PyCBC
 * @param phase its argument, in radians
 * @param chiSquared Allen's test of how the SNR is spread over frequency, with {@code 2 * bins - 2} degrees of freedom
 * @param sigmaSquared the squared SNR that the template would have at unit energy
 */
public record Trigger(
        double time, int template, double snr, double phase, double chiSquared, int bins, double sigmaSquared) {
    /** The chi-squared for each degree of freedom: near 1 for a signal, and larger for a glitch. */
    public double reducedChiSquared() {
        return bins < 2 ? 1 : chiSquared / (2 * bins - 2);
    }

    /** The ranking statistic: the SNR, reweighted by the chi-squared. */
    public double stat() {
        double reduced = reducedChiSquared();
        return reduced <= 1 ? snr : snr * Math.pow((1 + reduced * reduced * reduced) / 2, -1.0 / 6);
    }
}
