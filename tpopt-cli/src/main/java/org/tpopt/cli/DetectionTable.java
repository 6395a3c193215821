package org.tpopt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Detections;
import org.tpopt.api.Table;
import org.tpopt.report.CsvWriter;

/** The CSV text of {@code detect}. Safe for many threads. */
final class DetectionTable {
    private static final List<String> COLUMNS = List.of("index", "score", "correlation", "detected");
    private static final byte[] TRUE = "true,".getBytes(UTF_8);
    private static final byte[] FALSE = "false,".getBytes(UTF_8);

    private final Table anchors;
    private final double threshold;
    /** The end of a line for each anchor, formatted when first needed. */
    private final AtomicReferenceArray<byte @Nullable []> anchorTexts;

    DetectionTable(Table anchors, double threshold) {
        this.anchors = anchors;
        this.threshold = threshold;
        this.anchorTexts = new AtomicReferenceArray<>(anchors.rows());
    }

    /** Appends the lines of the observations from {@code first}, row 0 with the header. Returns the number detected. */
    int format(long first, int rows, Detections found, CsvWriter text) {
        if (first == 0) {
            text.header(
                    Stream.concat(COLUMNS.stream(), anchors.names().stream()).toList());
        }
        int detected = 0;
        for (int row = 0; row < rows; row++) {
            boolean above = found.scores()[row] > threshold;
            detected += above ? 1 : 0;
            text.index(first + row).number(found.scores()[row]).number(found.correlations()[row]);
            text.cells(above ? TRUE : FALSE);
            byte[] end = anchorTexts.get(found.anchors()[row]);
            text.cells(end != null ? end : formatAnchor(found.anchors()[row])).endRow();
        }
        return detected;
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
