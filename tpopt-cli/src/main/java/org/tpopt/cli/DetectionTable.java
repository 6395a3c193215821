package org.tpopt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Detections;
import org.tpopt.api.Table;
import org.tpopt.core.io.CsvText;

/** The CSV text of {@code detect}. Safe for many threads. */
final class DetectionTable {
    private static final byte[] TRUE = "true".getBytes(UTF_8);
    private static final byte[] FALSE = "false".getBytes(UTF_8);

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
    int format(long first, int rows, Detections found, CsvBuffer text) {
        if (first == 0) {
            text.append(header());
        }
        int detected = 0;
        for (int row = 0; row < rows; row++) {
            boolean above = found.scores()[row] > threshold;
            detected += above ? 1 : 0;
            text.cell(first + row);
            text.cell(found.scores()[row]);
            text.cell(found.correlations()[row]);
            text.append(above ? TRUE : FALSE);
            byte[] end = anchorTexts.get(found.anchors()[row]);
            text.append(end != null ? end : formatAnchor(found.anchors()[row]));
        }
        return detected;
    }

    private byte[] header() {
        StringBuilder header = new StringBuilder("index,score,correlation,detected");
        for (String name : anchors.names()) {
            header.append(',').append(CsvText.cell(name));
        }
        return header.append('\n').toString().getBytes(UTF_8);
    }

    private byte[] formatAnchor(int anchor) {
        StringBuilder cells = new StringBuilder();
        for (int column = 0; column < anchors.names().size(); column++) {
            double value = anchors.get(anchor, column);
            cells.append(',').append((float) value == value ? Float.toString((float) value) : Double.toString(value));
        }
        byte[] text = cells.append('\n').toString().getBytes(UTF_8);
        anchorTexts.set(anchor, text);
        return text;
    }
}
