package org.tpopt.scan.dsp;

import java.util.concurrent.CancellationException;

/** Lets a host stop a span, which may take many seconds, in Java's usual way: by interrupting its thread. */
public final class Interruption {
    private Interruption() {}

    /** Throws a {@link CancellationException} if this thread has been interrupted. */
    public static void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The scan was interrupted");
        }
    }
}
