package org.tpopt.scan.model;

/**
 * One example that a model keeps.
 *
 * @param before seconds before the peak that hold nearly all of its energy, with {@code after}
 * @param neighbours the steps that the optimiser may take from here
 * @param examples how many of the examples it stands for: its weight in the prior
 */
public record Template(Waveform waveform, float before, float after, Links neighbours, float examples) {
    public double duration() {
        return before + after;
    }
}
