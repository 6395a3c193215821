/** Rival detectors, evaluation, experiment files and reports. */
@org.jspecify.annotations.NullMarked
module org.tpopt.experiments {
    requires transitive org.tpopt.train;
}
