package org.tpopt.core.detect;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.core.DetectionSink;

/**
 * Each thread reads and scores a batch in buffers of its own, and hands it to the sink when the batches before it have
 * been handed over; or at once, if the sink needs no order.
 */
public final class OrderedBatches {
    private final String origin;
    private final SignalReader reader;
    private final Detector detector;
    private final DetectionSink sink;
    private final int batch;
    private final AtomicLong claimed = new AtomicLong();

    // These three are guarded by this object's lock.
    private long written;
    /** The first row of the earliest batch that has failed, whichever thread came to its own first. */
    private long failedAt = Long.MAX_VALUE;

    private @Nullable RuntimeException failure;

    public OrderedBatches(String origin, SignalReader reader, Detector detector, DetectionSink sink) {
        this.origin = origin;
        this.reader = reader;
        this.detector = detector;
        this.sink = sink;
        this.batch = sink.wantsRecovered()
                ? Math.min(Batches.rows(detector), Batches.rows(reader.length()))
                : Batches.rows(detector);
    }

    public void run(Compute compute, Progress progress) {
        long batches = (reader.count() + batch - 1) / batch;
        try (Progress.Task task = progress.start("Detecting", reader.count())) {
            compute.forEach((int) Math.min(batches, compute.threads()), thread -> work(task));
        }
        synchronized (this) {
            if (failure != null) {
                throw failure;
            }
        }
    }

    private void work(Progress.Task task) {
        int length = reader.length();
        float[] buffer = new float[Batches.bufferSize(detector)];
        Detections found = sink.wantsRecovered() ? Detections.withRecovered(batch, length) : Detections.of(batch);
        for (long first = claimed.getAndAdd(batch); first < reader.count(); first = claimed.getAndAdd(batch)) {
            int rows = (int) Math.min(batch, reader.count() - first);
            try {
                detect(first, rows, buffer, found);
                sink.prepare(first, rows, found);
                if (!awaitTurn(first)) {
                    return;
                }
                write(first, rows, found);
                task.advance(rows);
            } catch (RuntimeException e) {
                fail(first, e);
                return;
            } catch (Error e) {
                fail(first, null);
                throw e;
            }
        }
    }

    private void detect(long first, int rows, float[] buffer, Detections found) {
        try {
            Batches.detect(origin, detector, reader, first, rows, buffer, found);
        } catch (IOException e) {
            throw new InputException(
                    origin + " cannot be read near row " + first + " (" + e.getMessage() + "). Check it.", e);
        }
    }

    private void write(long first, int rows, Detections found) {
        try {
            sink.accept(first, rows, found);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        synchronized (this) {
            written += rows;
            notifyAll();
        }
    }

    /** Stops the threads that are at later batches. */
    private synchronized void fail(long first, @Nullable RuntimeException cause) {
        if (first < failedAt) {
            failedAt = first;
            failure = cause;
        }
        notifyAll();
    }

    /** Returns false if an earlier batch has failed. */
    private synchronized boolean awaitTurn(long first) {
        try {
            while (sink.needsOrder() && written < first && first < failedAt) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Detection was interrupted", e);
        }
        return first < failedAt;
    }
}
