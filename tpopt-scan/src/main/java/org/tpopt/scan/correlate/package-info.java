/** Stage 3: matched-filters all the whitened data with the few anchors, and reports where one responds. */
package org.tpopt.scan.correlate;
