/** Triggers and events as tables, a summary and a report. */
package org.tpopt.scan.network.report;
