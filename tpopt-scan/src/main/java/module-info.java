/** Searches long recordings. */
@SuppressWarnings({"module", "requires-automatic"}) // The module that it exports to is compiled after it.
@org.jspecify.annotations.NullMarked
module org.tpopt.scan {
    requires transitive org.tpopt.core;
    requires org.tpopt.report;
    requires JTransforms;
    requires io.jhdf;

    exports org.tpopt.scan.condition to
            org.tpopt.cli;
    exports org.tpopt.scan.model to
            org.tpopt.cli;
    exports org.tpopt.scan.output to
            org.tpopt.cli;
    exports org.tpopt.scan.rank to
            org.tpopt.cli;
    exports org.tpopt.scan.run to
            org.tpopt.cli;
    exports org.tpopt.scan.search to
            org.tpopt.cli;
    exports org.tpopt.scan.simulate to
            org.tpopt.cli;
}
