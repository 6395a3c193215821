package org.tpopt.scan.pipeline;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.tpopt.api.Compute;
import org.tpopt.api.Options;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.scan.spi.SpanJob;

/** Scans on this process's threads, or as many of them as the heap has room for. */
public final class ThreadExecutor implements SpanExecutor {
    @Override
    public String name() {
        return "threads";
    }

    @Override
    public String description() {
        return "This process's threads, or as many as the heap has room for";
    }

    @Override
    public void execute(SpanJob job, Options options, Compute compute) {
        Semaphore room = new Semaphore(job.spansThatFit(Runtime.getRuntime().maxMemory()));
        job.inRounds(spans -> {
            List<Integer> refused = new CopyOnWriteArrayList<>();
            compute.forEach(spans.size(), i -> {
                int span = spans.get(i);
                room.acquireUninterruptibly();
                try {
                    if (!job.finish(span, job.scan(span))) {
                        refused.add(span);
                    }
                } finally {
                    room.release();
                }
            });
            return refused;
        });
    }
}
