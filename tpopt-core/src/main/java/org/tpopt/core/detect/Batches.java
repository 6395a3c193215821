package org.tpopt.core.detect;

import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;

/** Feeds observations to a detector in batches that stay in the cache, and refuses those that it cannot score. */
public final class Batches {
    private static final int VALUES_PER_BATCH = 1 << 16;

    private Batches() {}

    /** How many observations of the given length make a batch. */
    public static int rows(int length) {
        return Math.max(1, Math.min(256, VALUES_PER_BATCH / length));
    }

    /** Detects in every row, on all threads. {@code origin} names the observations in messages. */
    public static void detect(String origin, Detector detector, Matrix observations, Detections all, Compute compute) {
        int length = observations.columns();
        requireLength(origin, observations.rows(), length, detector);
        int step = rows(length);
        compute.forEach((observations.rows() + step - 1) / step, task -> {
            int first = task * step;
            int rows = Math.min(step, observations.rows() - first);
            Detections part =
                    all.recovered().isPresent() ? Detections.withRecovered(rows, length) : Detections.of(rows);
            detector.detect(observations.slice(first, first + rows), part);
            copy(part, 0, all, first, rows);
        });
        requireFinite(origin, 0, observations, all);
    }

    public static void requireLength(String origin, long rows, int length, Detector detector) {
        if (length != detector.length()) {
            String remedy = "Give one observation a row, cut and sampled as the examples were.";
            if (rows == detector.length()) {
                remedy = "If each column is an observation, say --set layout=columns.";
            } else if (length == detector.length() + 1) {
                remedy = "If the first column numbers the rows, say --set first-column=index.";
            }
            throw new InputException(origin + ": each row has " + length + " samples, but the model expects "
                    + detector.length() + ". " + remedy);
        }
    }

    /** Refuses the first row of a batch whose score is not finite; the batch starts at row {@code first}. */
    public static void requireFinite(String origin, long first, Matrix batch, Detections detections) {
        for (int row = 0; row < batch.rows(); row++) {
            if (Float.isFinite(detections.scores()[row])) {
                continue;
            }
            for (int sample = 0; sample < batch.columns(); sample++) {
                if (!Float.isFinite(batch.get(row, sample))) {
                    throw new InputException(origin + ": row " + (first + row) + ", sample " + sample + " is "
                            + batch.get(row, sample) + " (counting from 0). Remove or repair that observation.");
                }
            }
            throw new InputException(origin + ": row " + (first + row) + " (counting from 0) is too large beside the"
                    + " noise level to be scored. Check that row, and --noise.");
        }
    }

    static void copy(Detections from, int fromRow, Detections to, int toRow, int rows) {
        System.arraycopy(from.scores(), fromRow, to.scores(), toRow, rows);
        System.arraycopy(from.correlations(), fromRow, to.correlations(), toRow, rows);
        System.arraycopy(from.anchors(), fromRow, to.anchors(), toRow, rows);
        to.recovered().ifPresent(signals -> {
            int length = signals.columns();
            float[] source = from.recovered().orElseThrow().data();
            System.arraycopy(source, fromRow * length, signals.data(), toRow * length, rows * length);
        });
    }
}
