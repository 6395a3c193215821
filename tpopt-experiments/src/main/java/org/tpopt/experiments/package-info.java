/** Scoring a detector on noisy trials, and running experiment files. */
package org.tpopt.experiments;
