package org.tpopt.scan.family;

import java.util.Optional;
import org.tpopt.scan.Interval;

/**
 * The exact matched filter of one template at one time: the fields of a {@link org.tpopt.scan.spi.Measurement}.
 *
 * @param chiSquared it has {@code 2 * bins - 2} degrees of freedom
 * @param sineGaussianSnr of the best sine-Gaussian near it; 0 if none was sought
 * @param whole empty until its other harmonics have been sought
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
        Optional<WholeFit> whole) {
    /** With a larger gain, its other harmonics are clearly there. */
    private static final double CLEAR_GAIN = 5;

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
        this(time, point, snr, phase, chiSquared, bins, sigmaSquared, sineGaussianSnr, Optional.empty());
    }

    /**
     * The same peak, with its whole waveform. The other harmonics never count against it.
     *
     * @param tested has that waveform's template, time and chi-squared
     * @param gain before it is doubted
     */
    public SnrPeak withWhole(SnrPeak tested, double wholeSnr, double gain, double trust) {
        // The two may have different bins, but their excess over noise is alike.
        double fall = chiSquared - 2 * bins - (tested.chiSquared - 2 * tested.bins);
        double explained = Math.min(chiSquared, trust * Math.max(0, fall));
        WholeFit fit = new WholeFit(tested.point, tested.time, wholeSnr, trust * Math.max(0, gain), trust, explained);
        return new SnrPeak(
                time, point, snr, phase, chiSquared - explained, bins, sigmaSquared, sineGaussianSnr, Optional.of(fit));
    }

    public SnrPeak withHarmonicsGain(double gain) {
        return gain == harmonicsGain() ? this : withWhole(this, effectiveSnr(gain), gain, 1);
    }

    /** The peak, as if its other harmonics were not quite {@linkplain #hasClearHarmonics clear}, and had explained nothing. */
    public SnrPeak doubted() {
        if (!hasClearHarmonics()) {
            return this;
        }
        double unexplained = chiSquared + whole.orElseThrow().explained();
        return new SnrPeak(time, point, snr, phase, unexplained, bins, sigmaSquared, sineGaussianSnr)
                .withHarmonicsGain(CLEAR_GAIN);
    }

    /** What a sine-Gaussian's SNR is set against. A slight gain says nothing there, since the harmonics fit a glitch too. */
    public double chirpSnr() {
        return hasClearHarmonics() ? effectiveSnr() : snr;
    }

    public double harmonicsSnr() {
        return whole.map(fit -> Math.max(snr, fit.snr())).orElse(snr);
    }

    public double harmonicsGain() {
        return whole.isPresent() ? whole.get().gain() : 0;
    }

    /** The SNR that the dominant harmonic alone would need to be as likely a signal: the root of snr^2 + 2 gain. */
    public double effectiveSnr() {
        return effectiveSnr(harmonicsGain());
    }

    private double effectiveSnr(double gain) {
        return gain == 0 ? snr : Math.sqrt(snr * snr + 2 * gain);
    }

    SnrPeak withSineGaussianSnr(double sineGaussian) {
        return new SnrPeak(time, point, snr, phase, chiSquared, bins, sigmaSquared, sineGaussian, whole);
    }

    /** The peak as it is without a louder signal. Its other harmonics would fit that signal, so they count for nothing. */
    public SnrPeak asEcho(double measured) {
        WholeFit alone = new WholeFit(point, time, measured, 0, 0, 0);
        return new SnrPeak(
                time, point, measured, phase, chiSquared, bins, sigmaSquared, sineGaussianSnr, Optional.of(alone));
    }

    public boolean hasClearHarmonics() {
        return harmonicsGain() > CLEAR_GAIN;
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
