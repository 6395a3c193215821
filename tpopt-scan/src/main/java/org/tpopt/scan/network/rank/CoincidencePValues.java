package org.tpopt.scan.network.rank;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.tpopt.scan.network.follow.FollowUp;
import org.tpopt.scan.network.follow.GlitchTests;
import org.tpopt.scan.network.follow.NetworkMatch;

/**
 * How far the other instruments bear out each candidate, as a p-value: the share of its own time slides in which they do so as
 * well as at zero lag. It is uniform for a glitch, however loud, and needs no model of the noise.
 */
final class CoincidencePValues {
    /** A candidate counts as noise in proportion to its p-value below this, which loses 0.5% of the noise. */
    private static final double SIGNAL_P_VALUE = 0.01;

    private final NavigableMap<Double, Double> pValues = new TreeMap<>();
    private final double window;

    /** Takes the seconds within which peaks are of one event. */
    CoincidencePValues(List<FollowUp> followUps, double window) {
        this.window = window;
        for (FollowUp followUp : followUps) {
            if (followUp.slides() > 0 && followUp.zeroLag().isPresent()) {
                double zeroLag = evidence(followUp.zeroLag().get());
                double asGood = followUp.slid().stream()
                        .filter(slide -> evidence(slide) >= zeroLag)
                        .mapToDouble(NetworkMatch::weight)
                        .sum();
                pValues.merge(followUp.candidate().time(), share(asGood, followUp.slides()), Math::min);
            }
        }
    }

    /** The share of some slides that {@code count} are. Too few to show a signal's p-value are given one more that counts. */
    static double share(double count, int slides) {
        return slides * SIGNAL_P_VALUE < 1 ? (1 + count) / (1 + slides) : count / slides;
    }

    /** That of the best supported event at a time; NaN if there is none. */
    double pValue(double time) {
        return pValues.subMap(time - window, true, time + window, true).values().stream()
                .min(Double::compare)
                .orElse(Double.NaN);
    }

    /** How far a peak at a time counts as noise, from 0 to 1. */
    double noiseWeight(double time) {
        double pValue = pValue(time);
        return pValue < SIGNAL_P_VALUE ? pValue / SIGNAL_P_VALUE : 1;
    }

    /** The log likelihood ratio, without the terms that all of a candidate's network matches share. */
    private static double evidence(NetworkMatch networkMatch) {
        return networkMatch.logRatio()
                + networkMatch.others().stream()
                        .mapToDouble(GlitchTests::energy)
                        .sum();
    }
}
