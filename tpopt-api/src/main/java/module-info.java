/** Value types, the service interfaces that plug-ins implement, and the registry that finds them by name. */
@SuppressWarnings("module") // The modules that it exports to are compiled after it.
@org.jspecify.annotations.NullMarked
module org.tpopt.api {
    requires static transitive org.jspecify;

    exports org.tpopt.api;
    exports org.tpopt.api.plugin to
            org.tpopt.core,
            org.tpopt.scan,
            org.tpopt.experiments,
            org.tpopt.cli;

    uses org.tpopt.api.Embedding;
    uses org.tpopt.api.JacobianEstimator;
    uses org.tpopt.api.Kernel;
    uses org.tpopt.api.SignalSource;
}
