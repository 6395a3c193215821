/** Value types, the service interfaces that plug-ins implement, and the registry that finds them by name. */
@org.jspecify.annotations.NullMarked
module org.tpopt.api {
    requires static transitive org.jspecify;

    exports org.tpopt.api;

    uses org.tpopt.api.Embedding;
    uses org.tpopt.api.JacobianEstimator;
    uses org.tpopt.api.Kernel;
    uses org.tpopt.api.SignalSource;
}
