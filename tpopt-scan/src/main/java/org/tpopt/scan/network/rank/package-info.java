/** Ranks and clusters triggers, learns the noise's tails, and gives events their false-alarm rates. */
package org.tpopt.scan.network.rank;
