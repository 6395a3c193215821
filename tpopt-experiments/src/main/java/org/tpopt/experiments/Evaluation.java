package org.tpopt.experiments;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Table;
import org.tpopt.core.math.Arithmetic;

/** How well a detector finds and recovers the signals of some {@link Trials}. */
public final class Evaluation {
    private final Roc roc;
    private final double match;
    private final Map<String, Double> parameterErrors;

    private Evaluation(Roc roc, double match, Map<String, Double> parameterErrors) {
        this.roc = roc;
        this.match = match;
        this.parameterErrors = Collections.unmodifiableMap(parameterErrors);
    }

    /**
     * Runs the detector on every trial.
     *
     * @throws InputException if the signals are not of the detector's length
     */
    public static Evaluation of(Detector detector, Trials trials, Compute compute, Progress progress) {
        int length = detector.length();
        if (trials.length() != length) {
            throw new InputException(trials.signals().origin() + " has " + trials.length()
                    + " samples a signal, but the model expects " + length + ". Give signals of that length."
                    + (trials.signals().signals().rows() == length
                            ? " If each column is a signal, say `layout=columns`."
                            : "")
                    + (trials.length() == length + 1
                            ? " If the first column is an index, say `first-column=index`."
                            : ""));
        }
        float[] positives = new float[trials.count()];
        float[] negatives = new float[trials.count()];
        double[] matches = new double[trials.count()];
        int[] anchors = new int[trials.count()];
        float[] truth = trials.signals().signals().data();
        Arithmetic arithmetic = Arithmetic.of(compute);
        try (Progress.Task task = progress.start("Evaluating", trials.count())) {
            compute.forEach(trials.batches(), batch -> {
                int first = batch * Trials.BATCH;
                Matrix observations = trials.draw(true, batch);
                int rows = observations.rows();
                Detections found = Detections.withRecovered(rows, length);
                detector.detect(observations, found);
                System.arraycopy(found.scores(), 0, positives, first, rows);
                System.arraycopy(found.anchors(), 0, anchors, first, rows);
                float[] recovered = found.recovered().orElseThrow().data();
                for (int i = 0; i < rows; i++) {
                    matches[first + i] =
                            arithmetic.dot(recovered, i * length, truth, trials.signalOf(first + i) * length, length);
                }
                Detections alarms = Detections.of(rows);
                detector.detect(trials.draw(false, batch), alarms);
                System.arraycopy(alarms.scores(), 0, negatives, first, rows);
                task.advance(rows);
            });
        }
        return new Evaluation(
                Roc.of(positives, negatives),
                Arrays.stream(matches).average().orElseThrow(),
                errors(detector.anchors(), anchors, trials));
    }

    public Roc roc() {
        return roc;
    }

    /** The mean inner product of the recovered and the true signal, over every trial that holds one. */
    public double match() {
        return match;
    }

    /** The root-mean-square error of each physical parameter that both the detector and the signals carry. */
    public Map<String, Double> parameterErrors() {
        return parameterErrors;
    }

    private static Map<String, Double> errors(Table estimates, int[] anchors, Trials trials) {
        Table truth = trials.signals().parameters();
        Map<String, Double> errors = new LinkedHashMap<>();
        for (int column = 0; column < truth.names().size(); column++) {
            int estimated = estimates.names().lastIndexOf(truth.names().get(column));
            if (estimated >= 0) {
                double sum = 0;
                for (int i = 0; i < anchors.length; i++) {
                    double error = estimates.get(anchors[i], estimated) - truth.get(trials.signalOf(i), column);
                    sum += error * error;
                }
                errors.put(truth.names().get(column), Math.sqrt(sum / anchors.length));
            }
        }
        return errors;
    }
}
