package org.tpopt.experiments;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tribuo.classification.evaluation.LabelEvaluationUtil;

/** A receiver operating characteristic: how often signals are detected, against how often other things are. */
public final class Roc {
    /**
     * One operating point.
     *
     * @param threshold an observation is detected if its score is at least this
     * @param falseAlarm the share of observations without a signal that are detected
     * @param detection the share of observations with a signal that are detected
     */
    public record Point(double threshold, double falseAlarm, double detection) {}

    private final List<Point> points;
    private final double auc;

    private Roc(List<Point> points, double auc) {
        this.points = points;
        this.auc = auc;
    }

    /**
     * The curve of the scores of observations with and without a signal, at any scale.
     *
     * @throws InputException if either set is empty or holds a score that is not finite
     */
    public static Roc of(float[] positives, float[] negatives) {
        check(positives, "with");
        check(negatives, "without");
        double[] scores = new double[positives.length + negatives.length];
        // Adding zero turns -0.0 into 0.0, which sorting would otherwise tell apart.
        Arrays.setAll(scores, i -> 0.0 + (i < positives.length ? positives[i] : negatives[i - positives.length]));
        boolean[] labels = new boolean[scores.length];
        Arrays.fill(labels, 0, positives.length, true);

        // Tribuo takes scores within about 1e-12 for ties, so it gets their dense ranks.
        double[] levels = Arrays.stream(scores).sorted().distinct().toArray();
        double[] ranks =
                Arrays.stream(scores).map(s -> Arrays.binarySearch(levels, s)).toArray();
        LabelEvaluationUtil.ROC curve = LabelEvaluationUtil.generateROCCurve(labels, ranks);
        List<Point> points = IntStream.range(0, curve.fpr.length)
                .mapToObj(i -> new Point(
                        curve.thresholds[i] < levels.length
                                ? levels[(int) curve.thresholds[i]]
                                : Double.POSITIVE_INFINITY,
                        curve.fpr[i],
                        curve.tpr[i]))
                .toList();
        return new Roc(points, LabelEvaluationUtil.binaryAUCROC(labels, ranks));
    }

    /** The area under the curve: the chance that a signal outscores a non-signal, with ties counted as half. */
    public double auc() {
        return auc;
    }

    /** The curve from (0, 0) to (1, 1), by falling threshold. */
    public List<Point> points() {
        return points;
    }

    /** The most sensitive point whose false-alarm probability is at most the given one. */
    public Point at(double falseAlarm) {
        Point best = points.get(0);
        for (Point point : points) {
            if (point.falseAlarm() > falseAlarm) {
                break;
            }
            best = point;
        }
        return best;
    }

    private static void check(float[] scores, String kind) {
        if (scores.length == 0) {
            throw new InputException("A ROC curve needs at least one observation " + kind + " a signal.");
        }
        for (int i = 0; i < scores.length; i++) {
            if (!Float.isFinite(scores[i])) {
                throw new InputException("Observation " + i + " " + kind + " a signal has the score " + scores[i]
                        + ". Check that the observations are finite, and of the scale that the detector expects.");
            }
        }
    }
}
