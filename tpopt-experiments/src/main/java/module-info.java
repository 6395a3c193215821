/** Rival detectors, evaluation, experiment files and reports. */
@SuppressWarnings({"module", "requires-automatic"}) // The module that it exports to is compiled after it.
@org.jspecify.annotations.NullMarked
module org.tpopt.experiments {
    requires transitive org.tpopt.train;
    requires org.tribuo.classification.core;
    requires org.tribuo.core;

    exports org.tpopt.experiments;
    exports org.tpopt.experiments.rivals to
            org.tpopt.cli;
}
