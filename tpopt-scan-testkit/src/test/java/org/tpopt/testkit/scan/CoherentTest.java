package org.tpopt.testkit.scan;

import org.tpopt.api.Providers;
import org.tpopt.scan.spi.RankingStatistic;

class CoherentTest extends RankingStatisticContract {
    @Override
    protected RankingStatistic provider() {
        return Providers.load().get(RankingStatistic.class, "coherent");
    }
}
