package org.tpopt.scan.family;

/**
 * A template that a family stores: an example, or a chart's centre.
 *
 * @param before seconds before the peak that hold nearly all of its energy, with {@code after}
 * @param examples how many of the examples it stands for: its weight in the prior
 */
public record Template(Waveform waveform, float before, float after, float examples) {
    public double duration() {
        return before + after;
    }
}
