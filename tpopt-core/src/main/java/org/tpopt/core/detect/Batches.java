package org.tpopt.core.detect;

import java.io.IOException;
import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.SignalReader;

/** Feeds observations to a detector in batches that stay in the cache, and refuses those that it cannot score. */
public final class Batches {
    private static final int VALUES_PER_BATCH = 1 << 16;
    /**
     * Rows as short as a sketch's coordinates come in larger batches, so that a dozen or more share each pass over a
     * chart's tables. On a wide family, half as many were a fifth slower.
     */
    private static final int SHORT = 512;

    private static final int SHORT_VALUES_PER_BATCH = 160_000;
    private static final int MOST_ROWS = 960;

    private Batches() {}

    /** How many observations of the given length make a batch. */
    public static int rows(int length) {
        return Math.max(1, Math.min(MOST_ROWS, (length <= SHORT ? SHORT_VALUES_PER_BATCH : VALUES_PER_BATCH) / length));
    }

    /** How many observations the detector is best given at a time. */
    public static int rows(Detector detector) {
        return rows((detector instanceof SketchedDetector sketched ? sketched.search() : detector).length());
    }

    /** The floats of buffer that streaming needs. A sketch reads a few rows at a time, into a buffer of its own. */
    public static int bufferSize(Detector detector) {
        return detector instanceof SketchedDetector ? 0 : rows(detector.length()) * detector.length();
    }

    /** Detects in every row, on all threads. {@code origin} names the observations in messages. */
    public static void detect(String origin, Detector detector, Matrix observations, Detections all, Compute compute) {
        int length = observations.columns();
        requireLength(origin, observations.rows(), length, detector);
        int step = rows(detector);
        compute.forEach((observations.rows() + step - 1) / step, task -> {
            int first = task * step;
            int rows = Math.min(step, observations.rows() - first);
            if (detector instanceof SketchedDetector sketched) {
                sketched.detect(observations, first, first + rows, all);
            } else {
                Detections part =
                        all.recovered().isPresent() ? Detections.withRecovered(rows, length) : Detections.of(rows);
                detector.detect(observations.slice(first, first + rows), part);
                copy(part, 0, all, first, rows);
            }
        });
        int row = firstUnscored(all, observations.rows());
        if (row >= 0) {
            throw unscored(origin, row, observations.row(row));
        }
    }

    /**
     * Detects in at most {@link #rows(Detector)} rows of a reader, from row {@code first}, into the start of {@code
     * out}. {@code buffer} has {@link #bufferSize} values.
     */
    public static void detect(
            String origin, Detector detector, SignalReader reader, long first, int rows, float[] buffer, Detections out)
            throws IOException {
        if (detector instanceof SketchedDetector sketched) {
            sketched.detect(reader, first, rows, out);
        } else {
            reader.read(first, rows, buffer);
            detector.detect(Matrix.wrap(rows, reader.length(), buffer), out);
        }
        int row = firstUnscored(out, rows);
        if (row >= 0) {
            float[] samples = new float[reader.length()];
            reader.read(first + row, 1, samples);
            throw unscored(origin, first + row, samples);
        }
    }

    public static void requireLength(String origin, long rows, int length, Detector detector) {
        if (length != detector.length()) {
            String remedy = "Give one observation a row, cut and sampled as the examples were.";
            if (rows == detector.length()) {
                remedy = "If each column is an observation, say `layout=columns`.";
            } else if (length == detector.length() + 1) {
                remedy = "If the first column numbers the rows, say `first-column=index`.";
            }
            throw new InputException(origin + ": each row has " + length + " samples, but the model expects "
                    + detector.length() + ". " + remedy);
        }
    }

    /** The first row whose score is not finite, or -1. */
    private static int firstUnscored(Detections detections, int rows) {
        for (int row = 0; row < rows; row++) {
            if (!Float.isFinite(detections.scores()[row])) {
                return row;
            }
        }
        return -1;
    }

    private static InputException unscored(String origin, long row, float[] samples) {
        for (int sample = 0; sample < samples.length; sample++) {
            if (!Float.isFinite(samples[sample])) {
                return new InputException(origin + ": row " + row + ", sample " + sample + " is " + samples[sample]
                        + " (counting from 0). Remove or repair that observation.");
            }
        }
        return new InputException(origin + ": row " + row + " (counting from 0) is too large beside the noise level to"
                + " be scored. Check that row, and `noise`.");
    }

    /** A view of the first rows of a buffer. */
    static Matrix head(Matrix buffer, int rows) {
        return rows == buffer.rows() ? buffer : Matrix.wrap(rows, buffer.columns(), buffer.data());
    }

    static void copy(Detections from, int fromRow, Detections to, int toRow, int rows) {
        copyScores(from, fromRow, to, toRow, rows);
        if (to.recovered().isPresent()) {
            Matrix signals = to.recovered().orElseThrow();
            int length = signals.columns();
            float[] source = from.recovered().orElseThrow().data();
            System.arraycopy(source, fromRow * length, signals.data(), toRow * length, rows * length);
        }
    }

    /** Copies all but the recovered signals. */
    static void copyScores(Detections from, int fromRow, Detections to, int toRow, int rows) {
        System.arraycopy(from.scores(), fromRow, to.scores(), toRow, rows);
        System.arraycopy(from.correlations(), fromRow, to.correlations(), toRow, rows);
        System.arraycopy(from.anchors(), fromRow, to.anchors(), toRow, rows);
    }
}
