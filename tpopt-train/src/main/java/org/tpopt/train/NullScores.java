package org.tpopt.train;

import java.util.Arrays;
import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Progress;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.detect.SketchedDetector;
import org.tpopt.core.math.Seeds;
import org.tpopt.train.common.FitJob;

/** A detector's scores on observations that hold no signal, from which its thresholds are calibrated. */
final class NullScores {
    private static final int LEAST = 100;
    private static final int BATCHES_PER_TASK = 16;

    /** The default calibrates false-alarm probabilities down to 1e-4. */
    static final Option<Integer> SAMPLES = Option.integer(
                    "calibration",
                    "noise observations that calibrate thresholds; the least false-alarm probability is 20 over this",
                    LEAST,
                    200_000_000)
            .withDefault(200_000);

    private NullScores() {}

    static float[] ofNoise(Detector whole, int samples, FitJob job) {
        // White noise stays white in a sketch's coordinates, which are far fewer to draw than the samples.
        Detector detector = whole instanceof SketchedDetector sketched ? sketched.search() : whole;
        int length = detector.length();
        int batch = Batches.rows(length);
        int perTask = batch * BATCHES_PER_TASK;
        double sigma = job.settings().noise() > 0 ? job.settings().noise() : 1;
        float[] scores = Matrix.zeros(samples, 1).data();
        try (Progress.Task task = job.progress().start("Calibrating", samples)) {
            job.compute().forEach((samples + perTask - 1) / perTask, index -> {
                var random = Seeds.stream(job.settings().seed(), "calibration", index);
                float[] noise = new float[batch * length];
                Detections found = Detections.of(batch);
                int end = Math.min(samples, (index + 1) * perTask);
                for (int first = index * perTask; first < end; first += batch) {
                    int rows = Math.min(batch, end - first);
                    Arrays.fill(noise, 0);
                    Seeds.addNoise(random, sigma, noise, 0, rows * length);
                    detector.detect(Matrix.wrap(rows, length, noise), found);
                    System.arraycopy(found.scores(), 0, scores, first, rows);
                }
                task.advance(end - (long) index * perTask);
            });
        }
        return scores;
    }

    /** Refuses unusable negatives before the fit is spent. */
    static void check(Examples negatives, int length) {
        Matrix signals = negatives.signals();
        if (signals.rows() < LEAST || signals.columns() != length) {
            throw new InputException(negatives.origin() + " is a " + signals + ", but calibration needs at least "
                    + LEAST + " rows of " + length + " samples. Give more negatives, cut as the examples are.");
        }
    }

    static float[] of(Detector detector, Examples negatives, Compute compute) {
        Detections found = Detections.of(negatives.signals().rows());
        Batches.detect(negatives.origin(), detector, negatives.signals(), found, compute);
        return found.scores();
    }
}
