package org.example.ranking;

import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.testkit.scan.RankingStatisticContract;

class EffectiveSnrTest extends RankingStatisticContract {
    @Override
    protected RankingStatistic provider() {
        return new EffectiveSnr();
    }
}
