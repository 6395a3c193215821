package org.tpopt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Detections;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.DetectionSink;
import org.tpopt.core.io.NpyWriter;
import org.tpopt.report.CsvWriter;

/** Writes the CSV of {@code detect}, and the recovered signals if there is a writer for them. */
final class DetectionTable implements DetectionSink {
    private static final List<String> COLUMNS = List.of("index", "score", "correlation", "detected");
    private static final byte[] TRUE = "true,".getBytes(UTF_8);
    private static final byte[] FALSE = "false,".getBytes(UTF_8);

    private final Table anchors;
    private final double threshold;
    /** The end of a line for each anchor, formatted when first needed. */
    private final AtomicReferenceArray<byte @Nullable []> anchorTexts;

    private final OutputStream csv;
    private final @Nullable NpyWriter signals;

    @SuppressWarnings("ThreadLocalUsage") // A table is the whole of a command, whose threads end with it.
    private final ThreadLocal<CsvWriter> texts = ThreadLocal.withInitial(CsvWriter::new);

    private final AtomicLong detected = new AtomicLong();

    DetectionTable(Table anchors, double threshold, OutputStream csv, @Nullable NpyWriter signals) {
        this.anchors = anchors;
        this.threshold = threshold;
        this.anchorTexts = new AtomicReferenceArray<>(anchors.rows());
        this.csv = csv;
        this.signals = signals;
    }

    /** The observations so far whose score is above the threshold. */
    long detected() {
        return detected.get();
    }

    @Override
    public boolean wantsRecovered() {
        return signals != null;
    }

    @Override
    public void accept(long first, int rows, Detections found) throws IOException {
        texts.get().drainTo(csv);
        if (signals != null) {
            Matrix recovered = found.recovered().orElseThrow();
            signals.append(Matrix.wrap(rows, recovered.columns(), recovered.data()));
        }
    }

    @Override
    public void prepare(long first, int rows, Detections found) {
        CsvWriter text = texts.get();
        if (first == 0) {
            text.header(
                    Stream.concat(COLUMNS.stream(), anchors.names().stream()).toList());
        }
        int count = 0;
        for (int row = 0; row < rows; row++) {
            boolean above = found.scores()[row] > threshold;
            count += above ? 1 : 0;
            text.index(first + row).number(found.scores()[row]).number(found.correlations()[row]);
            text.cells(above ? TRUE : FALSE);
            byte[] end = anchorTexts.get(found.anchors()[row]);
            text.cells(end != null ? end : formatAnchor(found.anchors()[row])).endRow();
        }
        detected.addAndGet(count);
    }

    private byte[] formatAnchor(int anchor) {
        CsvWriter cells = new CsvWriter();
        for (int column = 0; column < anchors.names().size(); column++) {
            double value = anchors.get(anchor, column);
            cells.verbatim((float) value == value ? Float.toString((float) value) : Double.toString(value));
        }
        byte[] text = cells.toBytes();
        anchorTexts.set(anchor, text);
        return text;
    }
}
