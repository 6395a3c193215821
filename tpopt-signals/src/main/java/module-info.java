/** Providers of signal sources. Nothing is exported: each is found by its name. */
@org.jspecify.annotations.NullMarked
module org.tpopt.signals {
    requires org.tpopt.api;

    provides org.tpopt.api.SignalSource with
            org.tpopt.signals.numpy.NpySource;
}
