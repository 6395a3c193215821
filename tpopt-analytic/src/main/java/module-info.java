/** Template optimisation on signal families that have a formula. */
@SuppressWarnings("requires-automatic")
@org.jspecify.annotations.NullMarked
module org.tpopt.analytic {
    requires static transitive org.jspecify;
    requires ejml.core;
    requires ejml.ddense;

    exports org.tpopt.analytic;
}
