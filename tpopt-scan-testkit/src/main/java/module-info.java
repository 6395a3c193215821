/** One contract test for each of the scan's services. */
@org.jspecify.annotations.NullMarked
module org.tpopt.testkit.scan {
    requires transitive org.tpopt.scan;
    requires transitive org.tpopt.testkit;
    requires org.assertj.core;

    exports org.tpopt.testkit.scan;

    opens org.tpopt.testkit.scan to
            org.junit.platform.commons;
}
