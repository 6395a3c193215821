/** Stage 7: a scan's outcome as a summary, CSV, HDF5 and a report. */
package org.tpopt.scan.sink;
