package org.tpopt.scan.network.follow;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.tpopt.scan.data.Whitener;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.Neighbourhood;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.gw.SourceModel;

/**
 * A peak that is worth following into the other instruments.
 *
 * @param logPrior the share of the family that fits it about as well as its own template does
 */
public record Candidate(String instrument, SnrPeak peak, double logPrior) {

    /**
     * The least {@link #followUpScore}, unless the threshold is under its square root. A signal whose loudest
     * instrument has less would not be significant: on the mock challenge's first set, 22 and 26 gave the same
     * sensitive distance.
     */
    static final double LEAST_SCORE = 25;

    /** Half the squared SNR of a common peak of Gaussian noise: an SNR of 5.5. */
    private static final double NOISE_ENERGY = 15;

    /** The candidates among some peaks that reached a threshold. */
    public static List<Candidate> among(
            String instrument, List<SnrPeak> peaks, double threshold, BinnedFamily family, Whitener whitener) {
        double least = Math.min(LEAST_SCORE, threshold * threshold);
        Prior prior = Prior.of(family, family.bins.inverseNoise(whitener));
        List<Candidate> candidates = new ArrayList<>();
        peaks.stream()
                .collect(Collectors.groupingBy(SnrPeak::template, TreeMap::new, Collectors.toList()))
                .forEach((template, alike) -> {
                    double bound = prior.logShareAtMost(template);
                    List<SnrPeak> hopeful = alike.stream()
                            .filter(peak -> new Candidate(instrument, peak, bound).followUpScore() >= least)
                            .toList();
                    if (!hopeful.isEmpty()) {
                        Neighbourhood.Finder near = family.model.neighbourhoods(prior, template);
                        hopeful.forEach(peak -> candidates.add(new Candidate(
                                instrument,
                                peak,
                                near.around(peak.point(), peak.snr() * peak.snr())
                                        .logPrior())));
                    }
                });
        return candidates.stream()
                .filter(candidate -> candidate.followUpScore() >= least)
                .toList();
    }

    public double time() {
        return peak.time();
    }

    /** Its own log likelihood ratio, less half its squared SNR, as a {@link NetworkMatch} has it. */
    public double logRatio() {
        return logPrior + Math.log(SourceModel.overDistance(peak.snr() * peak.snr()));
    }

    /** About its log likelihood ratio, by which the best of some candidates at one time is chosen. */
    public double evidence() {
        // However loud a glitch is, it must not answer for a signal that another instrument sees at that time.
        double likeness = GlitchTests.likenessToSineGaussian(peak);
        return energy() - likeness * Math.max(0, energy() - NOISE_ENERGY) + logPrior;
    }

    /** As it stands against another instrument's. Its harmonics may be those of a glitch, which must not hide a signal there. */
    Candidate doubted() {
        return peak.hasClearHarmonics() ? new Candidate(instrument, peak.doubted(), logPrior) : this;
    }

    /** The same, if another instrument saw the signal as well as this one. */
    double followUpScore() {
        return 2 * energy() + logPrior;
    }

    /** Half its squared SNR, after the tests for glitches. */
    double energy() {
        return GlitchTests.energy(peak)
                * Math.pow(GlitchTests.againstSineGaussian(peak.chirpSnr(), peak.sineGaussianSnr()), 2);
    }
}
