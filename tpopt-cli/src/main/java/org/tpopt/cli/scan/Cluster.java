package org.tpopt.cli.scan;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.tpopt.core.Engine;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.run.ScanSettings;
import org.tpopt.scan.run.SpanExecutor;

/** Scans spans on other machines. The Spark module provides it, where that is on the class path. */
public interface Cluster {
    /**
     * All that another process needs to scan a span as this one would.
     *
     * @param options those with which the inputs are read
     * @param plugins the folders of plug-in jars
     */
    record Work(
            ScanModel model,
            ScanSettings settings,
            Map<String, String> options,
            List<Path> plugins,
            Engine.Mode mode) {}

    /** An executor that connects to {@code master} for the time that it is given spans. */
    SpanExecutor executor(String master, Work work);
}
