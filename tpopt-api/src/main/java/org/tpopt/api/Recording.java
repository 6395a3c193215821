package org.tpopt.api;

import java.io.Closeable;
import java.io.IOException;

/** One evenly sampled stretch of one channel, read in pieces so that it may exceed the heap. */
public interface Recording extends Closeable {
    /** The detector, such as {@code H1}; empty if the file does not say. */
    String detector();

    /**
     * Which of the channels that were recorded together this is, such as {@code MLII} or {@code BW.UH1..SHZ}. A model of
     * several channels finds its own by this name. By default it is the {@link #detector()}.
     */
    default String channel() {
        return detector();
    }

    /** Whether its times are Unix seconds, which can be shown as dates. */
    default boolean dated() {
        return false;
    }

    /** The time of sample 0 in seconds, on the recording's own clock (GPS, or 0 if it has none). */
    double start();

    /** Samples a second. */
    double rate();

    /** The number of samples. */
    long length();

    /**
     * Copies {@code count} samples, from sample {@code first}, to {@code into} at {@code offset}. Samples that are
     * missing, or that the file marks as unfit to search, are NaN. Several threads may call it at once.
     */
    void read(long first, int count, double[] into, int offset) throws IOException;
}
