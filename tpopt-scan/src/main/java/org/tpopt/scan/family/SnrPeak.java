package org.tpopt.scan.family;

import org.tpopt.scan.Interval;

/**
 * The exact matched filter of one template at one time: the fields of a {@link org.tpopt.scan.spi.Measurement}.
 *
 * @param chiSquared it has {@code 2 * bins - 2} degrees of freedom
 * @param sineGaussianSnr of the best sine-Gaussian near it; 0 if none was sought
 * @param harmonicsSnr that of the whole waveform, where {@code snr} is the dominant harmonic's
 * @param harmonicsGain what the other harmonics add to the log likelihood ratio, summed over their prior
 */
public record SnrPeak(
        double time,
        TemplatePoint point,
        double snr,
        double phase,
        double chiSquared,
        int bins,
        double sigmaSquared,
        double sineGaussianSnr,
        double harmonicsSnr,
        double harmonicsGain) {
    /** One of the dominant harmonic alone. */
    public SnrPeak(
            double time,
            TemplatePoint point,
            double snr,
            double phase,
            double chiSquared,
            int bins,
            double sigmaSquared,
            double sineGaussianSnr) {
        this(time, point, snr, phase, chiSquared, bins, sigmaSquared, sineGaussianSnr, snr, 0);
    }

    /**
     * The same peak, with what the whole waveform measures. The other harmonics never count against it.
     *
     * @param tested has the whole waveform's chi-squared
     * @param trust from 0 to 1: how far that and the gain count
     */
    public SnrPeak withHarmonics(double wholeSnr, double gain, SnrPeak tested, double trust) {
        // The two may have different bins, but their excess over noise is alike.
        double explained = Math.max(0, chiSquared - 2 * bins - (tested.chiSquared - 2 * tested.bins));
        return new SnrPeak(
                time,
                point,
                snr,
                phase,
                Math.max(0, chiSquared - trust * explained),
                bins,
                sigmaSquared,
                sineGaussianSnr,
                Math.max(snr, wholeSnr),
                trust * Math.max(0, gain));
    }

    public SnrPeak withHarmonicsGain(double gain) {
        return new SnrPeak(
                time, point, snr, phase, chiSquared, bins, sigmaSquared, sineGaussianSnr, harmonicsSnr, gain);
    }

    /** The SNR that the dominant harmonic alone would need to be as likely a signal: the root of snr^2 + 2 gain. */
    public double effectiveSnr() {
        return harmonicsGain == 0 ? snr : Math.sqrt(snr * snr + 2 * harmonicsGain);
    }

    SnrPeak withSineGaussianSnr(double sineGaussian) {
        return new SnrPeak(
                time, point, snr, phase, chiSquared, bins, sigmaSquared, sineGaussian, harmonicsSnr, harmonicsGain);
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
