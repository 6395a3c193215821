package org.tpopt.scan.family;

/**
 * A peak's whole waveform, with the harmonics beside the dominant one.
 *
 * @param point the template that fits best, with its peak at {@code time}
 * @param gain what those harmonics add to the log likelihood ratio, as far as they are trusted
 * @param trust from 0 to 1: how far they count, since they can fit a glitch too
 * @param explained what they took from the chi-squared
 */
public record WholeFit(TemplatePoint point, double time, double snr, double gain, double trust, double explained) {}
