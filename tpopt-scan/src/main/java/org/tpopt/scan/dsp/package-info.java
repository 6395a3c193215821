/** Signal processing that any package may use: transforms, order statistics, bands, and sets of times. */
package org.tpopt.scan.dsp;
