/** The run time: vector arithmetic, the detectors and the model file. */
@SuppressWarnings({"module", "requires-automatic"}) // The modules that it exports to are compiled after it.
@org.jspecify.annotations.NullMarked
module org.tpopt.core {
    requires transitive org.tpopt.api;
    requires ejml.core;
    requires ejml.ddense;
    requires jdk.management;
    requires static jdk.incubator.vector;

    exports org.tpopt.core;
    exports org.tpopt.core.chart to
            org.tpopt.train;
    exports org.tpopt.core.detect to
            org.tpopt.train,
            org.tpopt.experiments,
            org.tpopt.cli;
    exports org.tpopt.core.unrolled to
            org.tpopt.train,
            org.tpopt.experiments,
            org.tpopt.cli;
    exports org.tpopt.core.io to
            org.tpopt.report,
            org.tpopt.train,
            org.tpopt.scan,
            org.tpopt.experiments,
            org.tpopt.cli;
    exports org.tpopt.core.math to
            org.tpopt.embedding,
            org.tpopt.train,
            org.tpopt.scan,
            org.tpopt.experiments,
            org.tpopt.cli;

    uses org.tpopt.core.io.ModelKind;
}
