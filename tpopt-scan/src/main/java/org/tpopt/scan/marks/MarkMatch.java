package org.tpopt.scan.marks;

import java.util.Locale;
import java.util.Map;
import org.tpopt.scan.Trigger;

/**
 * One example, fitted to the data of several channels at one time.
 *
 * @param time where its mark would be
 * @param label that of the example's mark
 * @param stat the square root of twice the log likelihood ratio
 * @param amplitude the data's over the example's, whether or not the model allows it
 * @param correlation of data and example, with the channels weighted as in the SNR
 * @param channels how many had data, and show the example
 */
public record MarkMatch(
        double time,
        int template,
        String label,
        double stat,
        double snr,
        double amplitude,
        double phase,
        double correlation,
        double reducedChiSquared,
        int channels)
        implements Trigger {
    /** All channels are one instrument, which has no name of its own. */
    private static final String INSTRUMENT = "data";

    @Override
    public String instrument() {
        return INSTRUMENT;
    }

    @Override
    public double sigmaSquared() {
        return Math.pow(snr / amplitude, 2);
    }

    @Override
    public Map<String, Double> parameters() {
        return Map.of();
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s at %.4f: stat %.2f, amplitude %.3g", label, time, stat, amplitude)
                .strip();
    }
}
