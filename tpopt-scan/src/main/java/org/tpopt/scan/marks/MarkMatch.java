package org.tpopt.scan.marks;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.tpopt.api.Mark;
import org.tpopt.scan.Trigger;

/**
 * One template, fitted to the data of several channels at one time.
 *
 * @param time where its mark would be
 * @param label that of the template's marks, or {@link #UNKNOWN}
 * @param stat the square root of twice the log likelihood ratio
 * @param amplitude the data's over the template's, whether or not the model allows it
 * @param correlation of data and template, with the channels weighted as in the SNR
 * @param channels how many had data, and show the template
 * @param likeness the correlation that it would have without noise, at an amplitude that the model allows; 1 if the model subtracts nothing
 * @param arrivals if they were asked for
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
        int channels,
        double likeness,
        List<Arrival> arrivals)
        implements Trigger {
    /** The label of a signal that is unlike its template. */
    static final String UNKNOWN = "unknown";

    Mark mark() {
        return new Mark(time, label);
    }

    MarkMatch with(String name, double alike, List<Arrival> measured) {
        return new MarkMatch(
                time,
                template,
                name,
                stat,
                snr,
                amplitude,
                phase,
                correlation,
                reducedChiSquared,
                channels,
                alike,
                measured);
    }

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
