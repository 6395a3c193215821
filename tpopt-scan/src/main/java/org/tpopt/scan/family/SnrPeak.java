package org.tpopt.scan.family;

import org.tpopt.scan.Interval;

/**
 * The exact matched filter of one template at one time: the fields of a {@link org.tpopt.scan.spi.Measurement}.
 *
 * @param chiSquared it has {@code 2 * bins - 2} degrees of freedom
 * @param sineGaussianSnr of the best sine-Gaussian near it; 0 if none was sought
 */
public record SnrPeak(
        double time,
        TemplatePoint point,
        double snr,
        double phase,
        double chiSquared,
        int bins,
        double sigmaSquared,
        double sineGaussianSnr) {
    SnrPeak withSineGaussianSnr(double sineGaussian) {
        return new SnrPeak(time, point, snr, phase, chiSquared, bins, sigmaSquared, sineGaussian);
    }

    public SnrPeak withSnr(double measured) {
        return new SnrPeak(time, point, measured, phase, chiSquared, bins, sigmaSquared, sineGaussianSnr);
    }

    /** What is left of a measurement that a glitch has spoilt: its sine-Gaussian, and no SNR. */
    public SnrPeak setAside() {
        return new SnrPeak(time, point, 0, 0, 2.0 * bins - 2, bins, sigmaSquared, sineGaussianSnr);
    }

    public boolean isSetAside() {
        return snr == 0 && sineGaussianSnr > 0;
    }

    public double reducedChiSquared() {
        return bins < 2 ? 1 : chiSquared / (2 * bins - 2);
    }

    /** From the start of its template to the end. */
    public Interval times(TemplateFamily model) {
        Template extent = model.templates().get(template());
        return new Interval(time - extent.before(), time + extent.after());
    }

    public int template() {
        return point.template();
    }
}
