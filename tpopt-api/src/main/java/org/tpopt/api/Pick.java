package org.tpopt.api;

/**
 * A mark that may be of one station and phase, such as an earthquake's P wave at one seismometer. Each text may be empty.
 *
 * @param event what names the picks of one signal; without it, those that are close in time are one
 * @param station a channel's name, or the code of a station, with or without its network's; empty for all channels
 */
public record Pick(Mark mark, String event, String station, String phase) {
    /** A mark of a whole signal, in all channels. */
    public static Pick of(Mark mark) {
        return new Pick(mark, "", "", "");
    }
}
