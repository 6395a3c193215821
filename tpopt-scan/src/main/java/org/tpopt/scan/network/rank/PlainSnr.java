package org.tpopt.scan.network.rank;

import org.tpopt.api.Options;
import org.tpopt.scan.spi.Measurement;
import org.tpopt.scan.spi.RankingStatistic;

/** The SNR itself. It suits families whose signals fit their templates too roughly to pass a chi-squared test. */
public final class PlainSnr implements RankingStatistic {
    @Override
    public String name() {
        return "snr";
    }

    @Override
    public String description() {
        return "The SNR, and the network SNR, with no test for glitches";
    }

    @Override
    public Ranker ranker(Options options) {
        return Measurement::snr;
    }
}
