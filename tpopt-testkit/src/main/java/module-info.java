/** One contract test for each service. A provider's test extends it and supplies the provider. */
@org.jspecify.annotations.NullMarked
module org.tpopt.testkit {
    requires transitive org.tpopt.api;
    requires transitive org.junit.jupiter.api;
    requires org.assertj.core;

    exports org.tpopt.testkit;

    opens org.tpopt.testkit to
            org.junit.platform.commons;
}
