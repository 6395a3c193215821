package org.tpopt.scan.rank;

import java.util.Map;
import java.util.Objects;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.follow.Alignment;
import org.tpopt.scan.follow.FollowUp;

/**
 * Completes a follow-up's likelihood ratio with what only a whole run shows.
 *
 * @param noise by instrument
 * @param logVolume that of the mean volume of this run's follow-ups, even if the noise is another's: or all noise in a
 *     more sensitive run would outrank its background. NaN if none has one.
 */
record Likelihood(Map<String, NoiseModel> noise, double logVolume) {
    /** To be raised by any change that moves an event's likelihood, since saved backgrounds would no longer hold. */
    static final int VERSION = 1;

    /**
     * About what the sums over the prior take from a typical signal of SNR 10 in two observatories, with the default
     * model.
     */
    private static final double OFFSET = 22;

    /** Of an alert with one alignment of the other instruments. */
    double logRatio(FollowUp followUp, Alignment alignment) {
        Alert alert = followUp.alert();
        double sum = OFFSET
                + alignment.logRatio()
                + logExcessVolume(followUp.logVolume())
                + noise(alert.instrument()).energy(alert.peak());
        for (int i = 0; i < alignment.others().size(); i++) {
            sum += noise(followUp.others().get(i)).energy(alignment.others().get(i));
        }
        return sum;
    }

    /** Of an alert alone. The tail is left out: with no second instrument, it could not be told from the signals. */
    double logRatio(Alert alert) {
        return OFFSET + alert.logRatio() + noise(alert.instrument()).testedEnergy(alert.peak());
    }

    /** A sensitive time holds more signals than a noisy one. */
    private double logExcessVolume(double volume) {
        return Double.isFinite(volume - logVolume) ? volume - logVolume : 0;
    }

    private NoiseModel noise(String instrument) {
        return Objects.requireNonNull(noise.get(instrument));
    }
}
