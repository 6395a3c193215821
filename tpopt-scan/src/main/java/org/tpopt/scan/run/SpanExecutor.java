package org.tpopt.scan.run;

import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.ObjIntConsumer;
import org.tpopt.api.Compute;

/** Scans spans, here or elsewhere. */
public interface SpanExecutor {
    /** The heap that a span in progress needs, with room to spare. */
    long BYTES_PER_SPAN = 96L << 20;

    /** Hands each span's result and index to {@code finished} once, as soon as it is known, on any thread. */
    void execute(List<Span> spans, ObjIntConsumer<SpanResult> finished);

    /** On this process's threads, or as many of them as the heap has room for. */
    static SpanExecutor local(SpanScanner scanner, Compute compute) {
        long fit = Runtime.getRuntime().maxMemory() / BYTES_PER_SPAN - 1;
        Semaphore room = new Semaphore((int) Math.max(1, Math.min(compute.threads(), fit)));
        return (spans, finished) -> compute.forEach(spans.size(), i -> {
            room.acquireUninterruptibly();
            try {
                finished.accept(scanner.scan(spans.get(i)), i);
            } finally {
                room.release();
            }
        });
    }
}
