package org.tpopt.api;

/**
 * Decides how strongly each observation suggests a member of a signal family, and which. Immutable and thread-safe. An
 * observation's result depends on that observation alone, never on the rest of its batch.
 */
public interface Detector {
    /** Samples in an observation. */
    int length();

    /** The most that an observation costs, unless it is searched twice. */
    Cost cost();

    /**
     * The most that any observation costs. A model's detector searches a second time, at unit norm, for a signal that
     * is much louder than those that it was fitted to.
     */
    default Cost worstCost() {
        return cost();
    }

    /**
     * The points at which a search can end, a row each: embedding coordinates, then any physical parameters. {@link
     * Detections#anchors()} holds indices of these rows.
     */
    Table anchors();

    /**
     * Fills the first {@code observations.rows()} entries of {@code out}, on the calling thread. An observation that is
     * not finite gets a score that is not finite.
     */
    void detect(Matrix observations, Detections out);
}
