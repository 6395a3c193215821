/** The {@code tpopt} command. */
@org.jspecify.annotations.NullMarked
open module org.tpopt.cli {
    requires org.tpopt.experiments;
    requires org.tpopt.report;
    requires org.tpopt.scan;
    requires org.tpopt.train;
    requires com.fasterxml.jackson.databind;
    requires com.google.common;
    requires com.google.guice;
    requires info.picocli;
    requires jakarta.inject;
    requires me.tongfei.progressbar;
}
