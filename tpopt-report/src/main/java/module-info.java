/** Pages, tables and plots. Nothing is exported to users. */
@SuppressWarnings("module") // The modules that it exports to are compiled after it.
@org.jspecify.annotations.NullMarked
module org.tpopt.report {
    requires org.tpopt.core;

    exports org.tpopt.report to
            org.tpopt.scan,
            org.tpopt.experiments,
            org.tpopt.cli;

    // An experiment's cache holds figures, as JSON.
    opens org.tpopt.report to
            com.fasterxml.jackson.databind;
}
