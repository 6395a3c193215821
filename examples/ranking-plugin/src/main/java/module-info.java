module org.example.ranking {
    requires org.tpopt.scan;

    provides org.tpopt.scan.spi.RankingStatistic with
            org.example.ranking.EffectiveSnr;
}
