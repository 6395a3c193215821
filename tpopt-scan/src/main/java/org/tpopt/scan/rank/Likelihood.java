package org.tpopt.scan.rank;

import java.util.Map;
import java.util.Objects;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.follow.FollowUp;
import org.tpopt.scan.follow.Trial;

/**
 * Completes a follow-up's likelihood ratio with what only a whole run shows.
 *
 * @param noise by instrument
 * @param logVolume the usual one of the run's follow-ups; NaN if none has one
 */
record Likelihood(Map<String, NoiseModel> noise, double logVolume) {
    /** What the sums over the prior take from a typical signal of SNR 10 in two observatories, with the default model. */
    private static final double OFFSET = 19;

    /** Of an alert with one trial of the other instruments. */
    double logRatio(FollowUp followUp, Trial trial) {
        Alert alert = followUp.alert();
        double sum = OFFSET
                + trial.logRatio()
                + reach(followUp.logVolume())
                + noise(alert.instrument()).energy(alert.peak());
        for (int i = 0; i < trial.others().size(); i++) {
            sum += noise(followUp.others().get(i)).energy(trial.others().get(i));
        }
        return sum;
    }

    /** Of an alert alone. The tail is left out: with no second instrument, it could not be told from the signals. */
    double logRatio(Alert alert) {
        return OFFSET + alert.logRatio() + noise(alert.instrument()).testedEnergy(alert.peak());
    }

    /** A sensitive time holds more signals than a noisy one. */
    private double reach(double volume) {
        return Double.isFinite(volume - logVolume) ? volume - logVolume : 0;
    }

    NoiseModel noise(String instrument) {
        return Objects.requireNonNull(noise.get(instrument));
    }
}
