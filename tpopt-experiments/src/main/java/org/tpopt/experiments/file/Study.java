package org.tpopt.experiments.file;

import org.tpopt.report.Report;

/** What an experiment file asks for, read and checked, and not yet run. */
public interface Study {
    /** Does the work that the cache lacks, adds its findings to the report, and returns the text of results.csv. */
    String run(Cache cache, Report report);
}
