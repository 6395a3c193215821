package org.tpopt.scan.network.rank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tpopt.scan.network.follow.Candidate;
import org.tpopt.scan.network.follow.FollowUp;
import org.tpopt.scan.network.follow.NetworkMatch;
import org.tpopt.scan.spi.Coincidence;

/**
 * Completes a follow-up's likelihood ratio with what only a whole run shows, and ranks it. Events and time slides are
 * scored alike.
 *
 * @param noise by instrument
 * @param own whether that is this run's noise
 * @param logVolume that of the mean volume of this run's follow-ups, even if the noise is another's: or all noise in a
 *     more sensitive run would outrank its background. NaN if none has one.
 */
record Scoring(Ranking ranking, Map<String, NoiseModel> noise, boolean own, double logVolume) {
    /** To be raised by any change that moves an event's score, since saved backgrounds then hold only roughly. */
    static final int VERSION = 2;

    /**
     * About what the sums over the prior take from a typical signal of SNR 10 in two observatories, with the default
     * model.
     */
    private static final double LOG_RATIO_OFFSET = 22;

    /**
     * A ranked coincidence. False-alarm rates go by {@code capped}, in which nothing is restored, and the loudest
     * instrument counts only up to its {@link NoiseTail#ceiling}. One loud glitch, or one signal that no other instrument bears
     * out, then cannot fill the time slides with events that hide all others. Another run's background that never passed a
     * ceiling has no such slides, and that ceiling is not applied.
     *
     * @param triggers in order of instrument
     * @param carrier the instrument that is over its ceiling, if only one is; else empty
     * @param overCeiling the energy by which the instruments pass their ceilings
     */
    record EventScore(List<RankedTrigger> triggers, double stat, double capped, String carrier, double overCeiling) {}

    private record Measured(List<RankedTrigger> measurements, double match, double logLikelihoodRatio)
            implements Coincidence {}

    /** Of a candidate with one network match of the other instruments. */
    EventScore score(FollowUp followUp, NetworkMatch networkMatch) {
        List<RankedTrigger> triggers = new ArrayList<>();
        triggers.add(ranking.rank(
                followUp.candidate().instrument(),
                followUp.candidate().peak().withHarmonicsGain(networkMatch.ownGain())));
        for (int i = 0; i < networkMatch.others().size(); i++) {
            triggers.add(
                    ranking.rank(followUp.others().get(i), networkMatch.others().get(i)));
        }
        triggers.sort(Comparator.comparing(RankedTrigger::instrument));
        double logRatio = LOG_RATIO_OFFSET + networkMatch.logRatio() + logExcessVolume(followUp.logVolume());
        List<NoiseModel.Energy> energies = triggers.stream()
                .map(trigger -> noise(trigger.instrument()).energy(trigger.peak()))
                .toList();
        double misfits =
                energies.stream().mapToDouble(NoiseModel.Energy::misfit).sum();
        double restored = 0;
        double excess = 0;
        List<String> carriers = new ArrayList<>();
        for (int i = 0; i < triggers.size(); i++) {
            NoiseModel.Energy energy = energies.get(i);
            String instrument = triggers.get(i).instrument();
            logRatio += energy.gaussian();
            restored += energy.restored();
            if (own || energy.precedented()) {
                // What the candidate has already paid for being loud is not taken twice. And a loud chirp in another
                // instrument bears this one out, however poorly their template fits it.
                double paid = instrument.equals(followUp.candidate().instrument()) ? followUp.loudnessCost() : 0;
                excess = Math.max(excess, energy.excess() - paid - (misfits - energy.misfit()));
            }
            if (energy.overCeiling() > 0) {
                carriers.add(instrument);
            }
        }
        List<RankedTrigger> measurements = List.copyOf(triggers);
        double stat = ranking.rank(new Measured(measurements, networkMatch.match(), logRatio + restored));
        double capped = excess + restored == 0
                ? stat
                : ranking.rank(new Measured(measurements, networkMatch.match(), logRatio - excess));
        return new EventScore(
                measurements,
                stat,
                capped,
                carriers.size() == 1 ? carriers.get(0) : "",
                energies.stream().mapToDouble(NoiseModel.Energy::overCeiling).sum());
    }

    /** Of a candidate alone. The tail is left out: with no second instrument, it could not be told from the signals. */
    EventScore score(Candidate candidate) {
        List<RankedTrigger> trigger = List.of(ranking.rank(candidate.instrument(), candidate.peak()));
        double logRatio = LOG_RATIO_OFFSET
                + candidate.logRatio()
                + noise(candidate.instrument()).testedEnergy(candidate.peak());
        double stat = ranking.rank(new Measured(trigger, 1, logRatio));
        return new EventScore(trigger, stat, stat, "", 0);
    }

    /** A sensitive time holds more signals than a noisy one. */
    private double logExcessVolume(double volume) {
        return Double.isFinite(volume - logVolume) ? volume - logVolume : 0;
    }

    private NoiseModel noise(String instrument) {
        return Objects.requireNonNull(noise.get(instrument));
    }
}
