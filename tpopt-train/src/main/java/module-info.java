/** Fitting: examples in, model out. */
@SuppressWarnings("module") // The modules that it exports to are compiled after it.
@org.jspecify.annotations.NullMarked
module org.tpopt.train {
    requires transitive org.tpopt.core;
    requires ejml.core;
    requires ejml.ddense;

    exports org.tpopt.train;
    exports org.tpopt.train.paper to
            org.tpopt.experiments;
    exports org.tpopt.train.common to
            org.tpopt.scan,
            org.tpopt.experiments,
            org.tpopt.cli;
}
