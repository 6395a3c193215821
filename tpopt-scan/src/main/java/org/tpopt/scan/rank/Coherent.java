package org.tpopt.scan.rank;

import org.tpopt.api.Options;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.follow.GlitchTests;
import org.tpopt.scan.spi.Coincidence;
import org.tpopt.scan.spi.Measurement;
import org.tpopt.scan.spi.RankingStatistic;

/** Ranks an event by its likelihood ratio, and a trigger by its SNR less what speaks for a glitch. */
public final class Coherent implements RankingStatistic, RankingStatistic.Ranker {
    @Override
    public String name() {
        return "coherent";
    }

    @Override
    public String description() {
        return "The likelihood of one signal in all detectors, against the noise's own glitches";
    }

    @Override
    public Ranker ranker(Options options) {
        return this;
    }

    @Override
    public double rank(Measurement measurement) {
        return GlitchTests.reweighted(measurement.snr(), measurement.reducedChiSquared())
                * GlitchTests.againstPulse(measurement.snr(), measurement.pulseSnr());
    }

    /**
     * The SNR whose square is twice the log likelihood ratio L. That is taken as log(1 + exp(L)), which is positive.
     */
    @Override
    public double rank(Coincidence coincidence) {
        return Math.sqrt(2 * Weights.logOnePlusExp(coincidence.logLikelihoodRatio()));
    }
}
