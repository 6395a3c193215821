package org.tpopt.scan.marks;

/**
 * A signal as one window of one channel shows it, measured apart from the others.
 *
 * @param time where the template's pick would be
 * @param lag the seconds by which that is later than the signal's time, and the template's moveout, would have it
 * @param amplitude over the template's
 */
public record Arrival(int channel, String phase, double time, double lag, double correlation, double amplitude) {}
