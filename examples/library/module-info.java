/** Whole programs that use TpopT as a library. Each needs only the one module that is named beside it. */
module org.example {
    requires org.tpopt.experiments; // Experiment
    requires org.tpopt.scan; // Scan
    requires org.tpopt.train; // Detect
}
