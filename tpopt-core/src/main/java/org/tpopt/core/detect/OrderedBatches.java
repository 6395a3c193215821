package org.tpopt.core.detect;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;
import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.core.DetectionSink;

/**
 * Each thread reads and scores a batch in buffers of its own, and hands it to the sink when the batches before it have
 * been handed over.
 */
public final class OrderedBatches {
    private final String origin;
    private final SignalReader reader;
    private final Detector detector;
    private final DetectionSink sink;
    private final int batch;
    private final AtomicLong claimed = new AtomicLong();

    // These two are guarded by this object's lock.
    private long written;
    private boolean failed;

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
                if (!write(first, rows, found)) {
                    return;
                }
                task.advance(rows);
            } catch (RuntimeException | Error e) {
                // The first bad row is the one to name, whichever thread came to its own first.
                if (fail(first)) {
                    throw e;
                }
                return;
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

    /** Returns false, having written nothing, if an earlier batch has failed. */
    private synchronized boolean write(long first, int rows, Detections found) {
        if (!awaitTurn(first)) {
            return false;
        }
        try {
            sink.accept(first, rows, found);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        written += rows;
        notifyAll();
        return true;
    }

    /** Stops the other threads, and returns whether this batch is the first to fail. */
    private synchronized boolean fail(long first) {
        boolean earliest = awaitTurn(first);
        failed = true;
        notifyAll();
        return earliest;
    }

    private synchronized boolean awaitTurn(long first) {
        try {
            while (written < first && !failed) {
                wait();
            }
        } catch (InterruptedException e) {
            failed = true;
            notifyAll();
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Detection was interrupted", e);
        }
        return !failed;
    }
}
