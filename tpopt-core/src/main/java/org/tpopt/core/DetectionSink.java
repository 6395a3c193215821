package org.tpopt.core;

import java.io.IOException;
import org.tpopt.api.Detections;

/**
 * Takes the results of a {@link DetectionStream}, a batch at a time. The first {@code rows} entries of {@code found}
 * are those of the observations from {@code first}, and are overwritten once {@link #accept} returns.
 */
public interface DetectionSink {
    /** Called for one batch at a time, in the observations' order, from any of the engine's threads. */
    void accept(long first, int rows, Detections found) throws IOException;

    /**
     * Called before {@link #accept} on the same thread, but for many batches at once: the place for slow formatting.
     */
    default void prepare(long first, int rows, Detections found) {}

    /** Whether the results should hold the recovered signals, which take time to write. */
    default boolean wantsRecovered() {
        return false;
    }

    /** If false, {@link #accept} is called for many batches at once and in any order, so that no thread waits for another. */
    default boolean needsOrder() {
        return true;
    }
}
