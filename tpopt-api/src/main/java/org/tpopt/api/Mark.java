package org.tpopt.api;

/**
 * The time of a known signal in a recording, such as a heartbeat or an earthquake's pick.
 *
 * @param time seconds on the recording's clock
 * @param label the signal's kind; may be empty
 */
public record Mark(double time, String label) {}
