package org.tpopt.experiments.detection;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tpopt.api.Cost;
import org.tpopt.experiments.Evaluation;

/**
 * What is kept of one detector's evaluation.
 *
 * @param detections the detection probability at each of {@link #falseAlarms}
 */
record DetectorMetrics(
        int innerProducts,
        long multiplications,
        double auc,
        double match,
        double[] detections,
        Map<String, Double> parameterErrors) {
    static final int POINTS_PER_DECADE = 8;

    /** One run of one detector. */
    record ResultRow(DetectorEntry entry, double noise, int budget, int seed, DetectorMetrics result) {}

    static DetectorMetrics of(Cost cost, Evaluation evaluation, int trials) {
        double[] detections = Arrays.stream(falseAlarms(trials))
                .map(probability ->
                        evaluation.roc().at(probability * (1 + 1e-9)).detection())
                .toArray();
        return new DetectorMetrics(
                cost.innerProducts(),
                cost.multiplications(),
                evaluation.roc().auc(),
                evaluation.match(),
                detections,
                evaluation.parameterErrors());
    }

    /** Probabilities in equal ratios, from 1 down to that of ten false alarms among the trials. */
    static double[] falseAlarms(int trials) {
        return IntStream.rangeClosed(0, (int) (POINTS_PER_DECADE * Math.log10(trials / 10.0) + 1e-9))
                .mapToDouble(i -> Math.pow(10, -(double) i / POINTS_PER_DECADE))
                .toArray();
    }

    static List<String> parameterNames(List<ResultRow> rows) {
        return rows.stream()
                .flatMap(row -> row.result().parameterErrors().keySet().stream())
                .distinct()
                .toList();
    }

    /** At a false-alarm probability of 10^-decades; NaN if the trials are too few for it. */
    double detectionAt(int decades) {
        return decades * POINTS_PER_DECADE < detections.length ? detections[decades * POINTS_PER_DECADE] : Double.NaN;
    }

    /** The root-mean-square distance between the recovered and the true signal: sqrt(2 - 2 match). */
    double error() {
        return Math.sqrt(Math.max(0, 2 - 2 * match));
    }
}
