package org.tpopt.scan.marks;

/**
 * Where one channel has a window of a signal.
 *
 * @param phase such as P or S; may be empty
 * @param delay seconds after the signal's first pick
 */
record ChannelPick(int channel, String phase, double delay) {}
