package org.tpopt.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.tpopt.scan.spi.SpanWorker;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/** On an executor, scans the one span of a partition. Spans and results travel in the form in which they are stored. */
final class SpanTask extends AbstractFunction1<Iterator<byte[]>, byte[]> implements Serializable {
    private static final long serialVersionUID = 1L;

    /**
     * Opening a worker costs more than scanning a span, so a process keeps one. Spark allows a process one context, and
     * each scan has its own; so a cluster's executors end with their scan, and a local master's are closed by the
     * driver.
     */
    private static @Nullable SpanWorker worker;

    private static byte @Nullable [] openedWith;

    private final Broadcast<byte[]> setup;

    SpanTask(Broadcast<byte[]> setup) {
        this.setup = setup;
    }

    @Override
    public byte[] apply(Iterator<byte[]> partition) {
        return worker(setup).scan(partition.next());
    }

    static synchronized void closeWorker() {
        if (worker != null) {
            worker.close();
            worker = null;
            openedWith = null;
        }
    }

    private static synchronized SpanWorker worker(Broadcast<byte[]> setup) {
        // The broadcast is compared too, since a task of a failed scan may open a worker after the driver has closed
        // it.
        if (worker == null || !Arrays.equals(openedWith, setup.value())) {
            closeWorker();
            try {
                worker = SpanWorker.open(setup.value());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            openedWith = setup.value();
        }
        return worker;
    }
}
