package org.tpopt.scan.optimise;

/** A template, the place of its peak in the whitened samples, and its SNR there. */
record Candidate(int template, double sample, double snr) {}
