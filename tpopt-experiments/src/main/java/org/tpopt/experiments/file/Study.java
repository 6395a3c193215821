package org.tpopt.experiments.file;

import org.tpopt.report.CsvWriter;
import org.tpopt.report.Report;

/** What an experiment file asks for, read and checked, and not yet run. */
public interface Study {
    /** Does the work that the cache lacks, adds its findings to the report, and writes the rows of results.csv. */
    void run(Cache cache, Report report, CsvWriter results);
}
