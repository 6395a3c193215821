package org.tpopt.scan.spi;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The spans that a {@link SpanExecutor} is to run, numbered from 0. Spans and results are bytes that only this build of
 * TpopT understands, so they can travel by any means. Safe for many threads.
 */
public interface SpanJob {
    int spans();

    /** How many spans may be in progress at once in a heap of this many bytes; at least 1. */
    int spansThatFit(long heap);

    /** Scans a span on the calling thread, and returns its result. */
    byte[] scan(int span);

    /** What another process opens a {@link SpanWorker} with: the model, the settings and the plug-ins' jars. */
    byte[] setup();

    /** What that worker scans a span by. It names the files, which must be at the same paths there. */
    byte[] task(int span);

    /**
     * Hands in a span's result, which is stored at once. A span that is already finished stays as it is.
     *
     * @return false if the span met a read error and must be scanned again, which is asked only a few times
     */
    boolean finish(int span, byte[] result);

    /**
     * Runs every span, and then, after a pause, those that {@link #finish} refused, until none is left.
     *
     * @param round scans the given spans, hands in each result, and returns the spans that were refused
     */
    default void inRounds(UnaryOperator<List<Integer>> round) {
        List<Integer> left = round.apply(IntStream.range(0, spans()).boxed().toList());
        while (!left.isEmpty()) {
            // A file system that falters is given a second.
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            left = round.apply(left);
        }
    }
}
