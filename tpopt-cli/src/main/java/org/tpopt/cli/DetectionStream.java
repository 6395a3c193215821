package org.tpopt.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.io.NpyWriter;
import org.tpopt.report.CsvWriter;

/**
 * Streams observations through a detector in bounded memory. Each thread reads, scores and formats a batch in buffers
 * of its own, and writes it when the batches before it have been written.
 */
final class DetectionStream {
    /** Where the table's text goes. */
    interface Sink {
        void write(byte[] utf8, int length) throws IOException;
    }

    private final String origin;
    private final SignalReader reader;
    private final Detector detector;
    private final DetectionTable table;
    private final Sink sink;
    private final @Nullable NpyWriter signals;
    private final int batch;

    private final AtomicLong claimed = new AtomicLong();
    // These three are guarded by this object's lock.
    private long written;
    private long detected;
    private boolean failed;

    /** The recovered signals are written too, if there is a writer for them. */
    DetectionStream(
            String origin,
            SignalReader reader,
            Detector detector,
            double threshold,
            Sink sink,
            @Nullable NpyWriter signals) {
        this.origin = origin;
        this.reader = reader;
        this.detector = detector;
        this.table = new DetectionTable(detector.anchors(), threshold);
        this.sink = sink;
        this.signals = signals;
        this.batch = signals == null
                ? Batches.rows(detector)
                : Math.min(Batches.rows(detector), Batches.rows(reader.length()));
    }

    /** Returns the number detected. */
    long run(Compute compute, Progress progress) {
        long batches = (reader.count() + batch - 1) / batch;
        try (Progress.Task task = progress.start("Detecting", reader.count())) {
            compute.forEach((int) Math.min(batches, compute.threads()), thread -> work(task));
        }
        return detected;
    }

    private void work(Progress.Task task) {
        int length = reader.length();
        float[] buffer = new float[Batches.bufferSize(detector)];
        Detections found = signals == null ? Detections.of(batch) : Detections.withRecovered(batch, length);
        CsvWriter text = new CsvWriter();
        for (long first = claimed.getAndAdd(batch); first < reader.count(); first = claimed.getAndAdd(batch)) {
            int rows = (int) Math.min(batch, reader.count() - first);
            try {
                detect(first, rows, buffer, found);
                int above = table.format(first, rows, found, text);
                if (!write(first, rows, above, text, found)) {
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
    private synchronized boolean write(long first, int rows, int above, CsvWriter text, Detections found) {
        if (!awaitTurn(first)) {
            return false;
        }
        try {
            byte[] bytes = text.toBytes();
            text.drainTo(OutputStream.nullOutputStream());
            sink.write(bytes, bytes.length);
            if (signals != null) {
                signals.append(Matrix.wrap(
                        rows, reader.length(), found.recovered().orElseThrow().data()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        detected += above;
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
