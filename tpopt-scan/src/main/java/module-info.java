/** Searches long recordings. */
@SuppressWarnings({"module", "requires-automatic"}) // The module that it exports to is compiled after it.
@org.jspecify.annotations.NullMarked
module org.tpopt.scan {
    requires transitive org.tpopt.analytic;
    requires transitive org.tpopt.core;
    requires org.tpopt.report;
    requires JTransforms;
    requires io.jhdf;

    exports org.tpopt.scan;
    exports org.tpopt.scan.spi;
    exports org.tpopt.scan.simulate to
            org.tpopt.cli;

    provides org.tpopt.core.io.ModelKind with
            org.tpopt.scan.model.ModelKinds;
    provides org.tpopt.scan.spi.RankingStatistic with
            org.tpopt.scan.network.rank.Coherent,
            org.tpopt.scan.network.rank.NewSnr,
            org.tpopt.scan.network.rank.PlainSnr;
    provides org.tpopt.scan.spi.SpanExecutor with
            org.tpopt.scan.pipeline.ThreadExecutor;
}
