package org.tpopt.scan.network.follow;

import java.util.List;
import java.util.Optional;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.ExcessEnergy;
import org.tpopt.scan.family.SnrPeak;

/** What a peak's own shape says against it. Both tests cost a signal in Gaussian noise next to nothing. */
public final class GlitchTests {

    /** The reduced chi-squared up to which a peak loses nothing. With 16 bins, Gaussian noise passes it once in 14. */
    private static final double ALLOWED_REDUCED_CHI_SQUARED = 1.4;

    /** What that limit gains for each unit of squared SNR, as from a waveform that its template matches to 0.97. */
    private static final double ALLOWED_PER_SQUARED_SNR = 0.002;

    /**
     * Nothing is allowed for mismatch where the chi-squared passes its mean by this many times the squared SNR. The SNR
     * then comes from a quarter of the band or less, as where a template's track only crosses that of a loud signal.
     */
    private static final double GROSS_EXCESS_FACTOR = 3;

    /**
     * A sine-Gaussian with less than this share of a peak's squared SNR says nothing against it. The share is high,
     * since the last cycles of a heavy merger are much like one.
     */
    private static final double HARMLESS_SINE_GAUSSIAN_SHARE = 0.9;

    /**
     * The share by which a sine-Gaussian's squared SNR must pass the template's for the peak to count wholly as one. Up
     * to there it counts in part, so that noise moves no event over a cliff.
     */
    private static final double CLEAR_SINE_GAUSSIAN_LEAD = 0.1;

    /** The energy by which a sine-Gaussian must beat a template for the peak to be nothing but a glitch: odds of e^25. */
    private static final double GLITCH_LOG_ODDS = 25;

    /**
     * A peak that fails the chi-squared hides signals that matter if its SNR is this many times the threshold: about
     * where they become significant.
     */
    private static final double BLINDING_FACTOR = 1.5;

    /** The share of the time that such peaks may take without remark, as gates may. Ordinary glitches take far less. */
    private static final double BLIND_SHARE = 0.15;

    /** About the share of a signal's squared SNR that its best template leaves. */
    private static final double LEAST_LEFT_SHARE = 0.005;

    /** The harmonics must explain this many times what they leave. Of a real glitch in GW190514's data they explain 1.3 times. */
    private static final double LEFT_WEIGHT = 1.5;

    private GlitchTests() {}

    /** Half the squared SNR, lowered where the chi-squared is more than noise and a slight mismatch explain. */
    public static double energy(SnrPeak peak) {
        double squaredSnr = peak.effectiveSnr() * peak.effectiveSnr();
        double excess = Math.max(0, peak.chiSquared() - (2 * peak.bins() - 2)) / (Double.MIN_NORMAL + squaredSnr);
        double allowed = ALLOWED_REDUCED_CHI_SQUARED
                + ALLOWED_PER_SQUARED_SNR * squaredSnr * Math.max(0, 1 - Math.pow(excess / GROSS_EXCESS_FACTOR, 4));
        return Math.pow(reweighted(peak.effectiveSnr(), peak.reducedChiSquared() / allowed), 2) / 2;
    }

    /**
     * A search keeps only the loudest peak in a short time. So a loud one that fails the chi-squared hides any quieter
     * signal, and leaves no trigger to show for it. This says so if that is much of the time.
     *
     * @param reach the seconds on each side in which a peak hides others
     */
    public static Optional<Caveat> blinding(
            List<SnrPeak> peaks, double threshold, double reach, List<Interval> searched) {
        List<Interval> blind = Intervals.intersection(
                searched,
                Intervals.union(peaks.stream()
                        .filter(peak -> peak.effectiveSnr() >= BLINDING_FACTOR * threshold
                                && reweighted(peak.effectiveSnr(), peak.reducedChiSquared()) < threshold)
                        .map(peak -> Intervals.widen(new Interval(peak.time(), peak.time()), reach))
                        .toList()));
        double share = Intervals.total(blind) / Intervals.total(searched);
        return !(share > BLIND_SHARE)
                ? Optional.empty()
                : Optional.of(Caveat.of(
                                Caveat.Concern.BLINDED,
                                share,
                                "For %.0f%% of a span, loud peaks that are unlike any template hide quieter signals. The"
                                        + " noise may be full of glitches, or a"
                                        + " signal may be very loud. If the trouble is at low frequencies, raise `f-low`.",
                                100 * share)
                        .at(blind));
    }

    /**
     * From 0 where its template fits a peak at least as well as a sine-Gaussian does, to 1 where the sine-Gaussian is
     * clearly better.
     */
    public static double likenessToSineGaussian(SnrPeak peak) {
        return peak.sineGaussianSnr() <= peak.chirpSnr()
                ? 0
                : Math.min(1, (Math.pow(peak.sineGaussianSnr() / peak.chirpSnr(), 2) - 1) / CLEAR_SINE_GAUSSIAN_LEAD);
    }

    /**
     * How far a peak's other harmonics count, from 0 to 1. They are so free that they fit much of a glitch too, but of a signal
     * they leave next to nothing. So what they leave of the data's energy there is set against what they explain beyond
     * the dominant harmonic, or beyond a sine-Gaussian if that is better.
     */
    static double trustInHarmonics(SnrPeak peak, double wholeSnr, Whitened data) {
        double whole = wholeSnr * wholeSnr;
        double explained = whole - Math.pow(Math.max(peak.snr(), peak.sineGaussianSnr()), 2);
        ExcessEnergy excess = ExcessEnergy.around(data, (int) data.sample(peak.time()), 0, 0);
        // The energy of n samples of noise has the variance 2 n.
        double scatter = Math.sqrt(
                2 * excess.times().length() * data.rate() * data.whitener().variance());
        double left = LEFT_WEIGHT * (LEAST_LEFT_SHARE * whole + Math.max(0, excess.energy() - whole - 2 * scatter));
        // No signal's other harmonics have much more energy than the dominant one.
        double plausible = Math.max(0, Math.min(1, 3 - whole / (peak.snr() * peak.snr() + Double.MIN_NORMAL)));
        return explained > left ? plausible * (1 - Math.pow(left / explained, 2)) : 0;
    }

    /** By how much its template's energy passes its sine-Gaussian's. No knock has much of that, however poor the chi-squared. */
    public static double energyOverSineGaussian(SnrPeak peak) {
        return (peak.chirpSnr() * peak.chirpSnr() - peak.sineGaussianSnr() * peak.sineGaussianSnr()) / 2;
    }

    static boolean isGlitch(SnrPeak peak) {
        return energyOverSineGaussian(peak) < -GLITCH_LOG_ODDS;
    }

    /** PyCBC's rule: with a reduced chi-squared c above 1, SNR ((1 + c^3) / 2)^(-1/6). */
    public static double reweighted(double snr, double c) {
        return c <= 1 ? snr : snr * Math.pow((1 + c * c * c) / 2, -1.0 / 6);
    }

    /** The share of an SNR that is left, which is under 1 where a sine-Gaussian fits about as well. */
    public static double againstSineGaussian(double snr, double sineGaussianSnr) {
        double most = HARMLESS_SINE_GAUSSIAN_SHARE * snr * snr;
        return sineGaussianSnr * sineGaussianSnr <= most ? 1 : most / (sineGaussianSnr * sineGaussianSnr);
    }
}
