package org.tpopt.scan.family;

/**
 * Allen's test of how an SNR is spread over frequency (Phys. Rev. D 71, 062001). The band is cut into bins j of nearly
 * equal power p_j, which contribute z_j to z. Then
 *
 * <pre>chi^2 = sum(|z_j|^2 / p_j) - |z|^2 / sum(p_j)</pre>
 *
 * in the scale of the terms. A signal spreads as the template does, and leaves only the noise; a glitch does not.
 *
 * @param re the real part of z, with {@code im}
 * @param energy sum(p_j)
 * @param incoherent sum(|z_j|^2 / p_j)
 */
public record ChiSquared(double re, double im, double energy, double incoherent, int bins) {
    /** As PyCBC's searches long used. */
    private static final int BINS = 16;

    /** Takes the first {@code count} terms and powers of an {@link SnrObjective}. */
    public static ChiSquared of(float[] terms, float[] powers, int count) {
        double energy = 0;
        for (int k = 0; k < count; k++) {
            energy += powers[k];
        }
        double re = 0;
        double im = 0;
        double incoherent = 0;
        double passed = 0;
        int bins = 0;
        int wanted = Math.max(1, Math.min(BINS, count / 2));
        // Bins hold whole frequencies, so their shares of the power differ a little, and each is weighed by its own.
        for (int k = 0; k < count && passed < energy * (1 - 1e-6); bins++) {
            double goal = (energy - passed) / Math.max(1, wanted - bins);
            double share = 0;
            double binRe = 0;
            double binIm = 0;
            for (; k < count && share < goal; k++) {
                share += powers[k];
                binRe += terms[2 * k];
                binIm += terms[2 * k + 1];
            }
            passed += share;
            re += binRe;
            im += binIm;
            incoherent += (binRe * binRe + binIm * binIm) / share;
        }
        return new ChiSquared(re, im, energy, incoherent, bins);
    }

    /**
     * The measurement that these sums make.
     *
     * @param size the samples that were transformed, which is the variance of a bin of unit white noise
     * @param sigmaScale what turns the energy into sigma^2
     */
    public SnrPeak peak(double time, TemplatePoint point, int size, double sigmaScale) {
        return new SnrPeak(
                time,
                point,
                Math.sqrt(2 * coherent() / size),
                Math.atan2(im, re),
                2 * excess() / size,
                bins,
                sigmaScale * energy,
                0);
    }

    /** |z|^2 / sum(p_j). */
    private double coherent() {
        return energy > 0 ? (re * re + im * im) / energy : 0;
    }

    /** The chi-squared, before it is scaled to the noise. */
    private double excess() {
        return Math.max(0, incoherent - coherent());
    }
}
