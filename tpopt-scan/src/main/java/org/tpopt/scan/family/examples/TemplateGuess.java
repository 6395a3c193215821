package org.tpopt.scan.family.examples;

/** A template, the place of its peak in the whitened samples, and its SNR there. */
record TemplateGuess(int template, double sample, double snr) {}
