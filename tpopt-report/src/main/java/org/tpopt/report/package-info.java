/** The one HTML page, plot and CSV writer, for experiments, scans and the command line alike. */
package org.tpopt.report;
