package org.tpopt.api;

/** Maps signals to a few coordinates, such that near signals get near coordinates. */
public interface Embedding extends Provider {
    /**
     * Embeds N signals (N x D) and returns their coordinates (N x {@code dimension}). Distances between coordinates
     * approximate distances between signals, in the same units. Where the signals span fewer dimensions than were
     * asked for, the spare coordinates are zero. The same seed gives the same result.
     */
    Matrix embed(Matrix signals, int dimension, long seed, Options options, Compute compute);
}
