/** Signal processing that every stage may use: transforms, order statistics, and sets of times. */
package org.tpopt.scan.dsp;
