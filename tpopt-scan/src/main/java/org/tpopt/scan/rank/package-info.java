/** Stage 5: ranks and clusters triggers, pairs those of different instruments, and measures false-alarm rates. */
package org.tpopt.scan.rank;
