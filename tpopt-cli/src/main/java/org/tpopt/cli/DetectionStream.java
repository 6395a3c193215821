package org.tpopt.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Table;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.io.CsvText;
import org.tpopt.core.io.NpyWriter;

/**
 * Streams observations through a detector in bounded memory. In each round, every thread reads, scores and formats
 * runs of rows; then the runs are written in order.
 */
final class DetectionStream {
    private static final int BATCHES_PER_RUN = 16;
    private static final int RUNS_PER_THREAD = 16;
    /** The most recovered samples that a round holds. */
    private static final int RECOVERED_PER_ROUND = 1 << 22;

    private final String origin;
    private final SignalReader reader;
    private final Detector detector;
    private final double threshold;
    private final Context context;
    private final int batch;
    /** The end of a CSV line for each anchor, formatted when first needed. Threads that race write equal texts. */
    private final @Nullable String[] anchorTexts;

    private record Run(
            StringBuilder text,
            List<Matrix> recovered,
            int detected,
            @Nullable InputException failure) {}

    DetectionStream(String origin, SignalReader reader, Detector detector, double threshold, Context context) {
        this.origin = origin;
        this.reader = reader;
        this.detector = detector;
        this.threshold = threshold;
        this.context = context;
        this.batch = Batches.rows(reader.length());
        this.anchorTexts = new String[detector.anchors().rows()];
    }

    /** Writes the table, and the recovered signals if there is a writer for them. Returns the number detected. */
    long writeTo(Writer table, @Nullable NpyWriter signals) throws IOException {
        int rowsPerRun = signals == null ? batch * BATCHES_PER_RUN : batch;
        int runsPerRound = signals == null
                ? context.engine().threads() * RUNS_PER_THREAD
                : Math.max(1, RECOVERED_PER_ROUND / (batch * reader.length()));
        long detected = 0;
        try (Progress.Task task = context.progress().start("Detecting", reader.count())) {
            for (long first = 0; first < reader.count(); first += (long) rowsPerRun * runsPerRound) {
                long start = first;
                int rows = (int) Math.min((long) rowsPerRun * runsPerRound, reader.count() - first);
                Run[] runs = new Run[(rows + rowsPerRun - 1) / rowsPerRun];
                context.engine().forEach(runs.length, i -> {
                    int skipped = i * rowsPerRun;
                    runs[i] = run(start + skipped, Math.min(rowsPerRun, rows - skipped), signals != null);
                });
                // The first bad row is the one to name, whichever thread came to its own first.
                for (Run run : runs) {
                    if (run.failure() != null) {
                        throw run.failure();
                    }
                }
                if (first == 0) {
                    table.append(header());
                }
                for (Run run : runs) {
                    detected += write(run, table, signals);
                }
                task.advance(rows);
            }
        }
        return detected;
    }

    private static int write(Run run, Writer table, @Nullable NpyWriter signals) throws IOException {
        table.append(run.text());
        if (table instanceof PrintWriter console && (console.checkError() || System.out.checkError())) {
            throw new IOException("standard output was closed or is full");
        }
        if (signals != null) {
            for (Matrix rows : run.recovered()) {
                signals.append(rows);
            }
        }
        return run.detected();
    }

    private Run run(long first, int count, boolean recover) {
        int length = reader.length();
        float[] buffer = new float[batch * length];
        StringBuilder text = new StringBuilder(count * 64);
        List<Matrix> recovered = new ArrayList<>();
        int detected = 0;
        try {
            for (int done = 0; done < count; done += batch) {
                Matrix rows = Matrix.wrap(Math.min(batch, count - done), length, buffer);
                reader.read(first + done, rows.rows(), buffer);
                Detections found = recover ? Detections.withRecovered(rows.rows(), length) : Detections.of(batch);
                detector.detect(rows, found);
                Batches.requireFinite(origin, first + done, rows, found);
                found.recovered().ifPresent(recovered::add);
                detected += format(first + done, rows.rows(), found, text);
            }
            return new Run(text, recovered, detected, null);
        } catch (InputException e) {
            return new Run(text, recovered, 0, e);
        } catch (IOException e) {
            String message = origin + " cannot be read near row " + first + " (" + e.getMessage() + "). Check it.";
            return new Run(text, recovered, 0, new InputException(message, e));
        }
    }

    private String header() {
        StringBuilder header = new StringBuilder("index,score,correlation,detected");
        detector.anchors().names().forEach(name -> header.append(',').append(CsvText.cell(name)));
        return header.append('\n').toString();
    }

    private int format(long first, int rows, Detections found, StringBuilder text) {
        int detected = 0;
        for (int row = 0; row < rows; row++) {
            boolean above = found.scores()[row] > threshold;
            detected += above ? 1 : 0;
            text.append(first + row).append(',').append(found.scores()[row]).append(',');
            text.append(found.correlations()[row]).append(',').append(above);
            text.append(anchorText(found.anchors()[row]));
        }
        return detected;
    }

    private String anchorText(int anchor) {
        String text = anchorTexts[anchor];
        if (text == null) {
            Table anchors = detector.anchors();
            StringBuilder cells = new StringBuilder();
            for (int column = 0; column < anchors.names().size(); column++) {
                double value = anchors.get(anchor, column);
                cells.append(',')
                        .append((float) value == value ? Float.toString((float) value) : Double.toString(value));
            }
            text = cells.append('\n').toString();
            anchorTexts[anchor] = text;
        }
        return text;
    }
}
