package org.tpopt.scan.family;

import java.util.List;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Whitened;

/**
 * The energy of whitened data around a loud sample, beyond that of noise. A template accounts for its squared SNR of it.
 *
 * @param times where it was summed
 */
public record ExcessEnergy(double energy, Interval times) {
    /** A template that leaves less than this share has found a signal, whatever else might fit. */
    private static final double PERFECT_RESIDUAL_SHARE = 0.05;

    /** Precession or higher modes may leave this much, a match of 0.77. So do glitches, but sine-Gaussians fit those as well. */
    private static final double MOST_RESIDUAL_SHARE = 0.4;

    /** What may be left where there are no sine-Gaussians to compare with, since the family is not of chirps. */
    private static final double UNTESTED_RESIDUAL_SHARE = 0.2;

    /** Over some seconds before and after a sample, and a little more for the whitening filter's ringing. */
    public static ExcessEnergy around(Whitened data, int peak, double before, double after) {
        double margin = data.whitener().segment() / 16.0;
        double variance = data.whitener().variance();
        float[] samples = data.samples();
        int from = (int) Math.max(0, peak - before * data.rate() - margin);
        int end = (int) Math.min(samples.length, peak + after * data.rate() + margin);
        double excess = 0;
        for (int i = from; i < end; i++) {
            excess += (double) samples[i] * samples[i] - variance;
        }
        return new ExcessEnergy(Math.max(0, excess), new Interval(data.time(from), data.time(end)));
    }

    /** No template can explain a loud sample that does not explain at least the energy within some seconds of it. */
    public static double leastSnr(Whitened data, int peak, double seconds) {
        return Math.sqrt(
                (1 - MOST_RESIDUAL_SHARE) * around(data, peak, seconds, seconds).energy());
    }

    /** That through which a peak's template lasts. */
    public static ExcessEnergy of(SnrPeak found, TemplateFamily model, Whitened data) {
        Template template = model.templates().get(found.template());
        return around(data, (int) data.sample(found.time()), template.before(), template.after());
    }

    /**
     * Whether a peak accounts for the energy through which its template lasts, and so is a signal. Another loud chirp may be in
     * that time too, so a chirp need only account for the energy about its own peak.
     */
    public static boolean isExplainedBy(SnrPeak found, TemplateFamily model, Whitened data) {
        ExcessEnergy whole = of(found, model, data);
        if (whole.leftBy(found.snr()) < whole.allowed(found)) {
            return true;
        }
        if (!model.areChirps()) {
            return false;
        }
        int peak = (int) data.sample(found.time());
        ExcessEnergy near = around(data, peak, model.timeError(), model.timeError());
        Whitened residual = Residual.without(model, data, List.of(found));
        return around(residual, peak, model.timeError(), model.timeError()).energy < near.allowed(found) * near.energy;
    }

    /** The share of it that a signal's template may leave. */
    private double allowed(SnrPeak found) {
        return found.sineGaussianSnr() == 0
                ? UNTESTED_RESIDUAL_SHARE
                : Math.max(PERFECT_RESIDUAL_SHARE, Math.min(MOST_RESIDUAL_SHARE, leftBy(found.sineGaussianSnr()) / 2));
    }

    private double leftBy(double snr) {
        return 1 - snr * snr / energy;
    }
}
