package org.tpopt.scan.network.rank;

import org.tpopt.api.Options;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.network.follow.GlitchTests;
import org.tpopt.scan.spi.Coincidence;
import org.tpopt.scan.spi.Measurement;
import org.tpopt.scan.spi.RankingStatistic;

/** Ranks an event by its likelihood ratio, and a trigger by its SNR less what speaks for a glitch. */
public final class Coherent implements RankingStatistic, RankingStatistic.Ranker {
    /**
     * From about this SNR, the reweighted SNR of a signal that fits imperfectly levels off, since its chi-squared grows
     * with it. A slow rise keeps louder signals of one shape above quieter ones.
     */
    private static final double LEVELLED_SNR = 60;

    /** The share by which the rank rises for each factor of e in SNR beyond that: too little to lift a glitch far. */
    private static final double RISE_SHARE = 0.1;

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
                * GlitchTests.againstSineGaussian(measurement.snr(), measurement.pulseSnr())
                * (1 + RISE_SHARE * Math.log(Math.max(1, measurement.snr() / LEVELLED_SNR)));
    }

    /**
     * The SNR whose square is twice the log likelihood ratio L. That is taken as log(1 + exp(L)), which is positive.
     */
    @Override
    public double rank(Coincidence coincidence) {
        return Math.sqrt(2 * Weights.logOnePlusExp(coincidence.logLikelihoodRatio()));
    }
}
