/** What every format shares: stored numbers, their clocks, and their meaning as signals, recordings or spectra. */
package org.tpopt.signals.array;
