package org.tpopt.core.io;

import java.util.Arrays;
import org.tpopt.api.InputException;

/**
 * Quantiles of a detector's score on observations that hold no signal.
 *
 * @param probabilities false-alarm probabilities, rising, evenly spaced in their logarithm
 * @param thresholds the score that is exceeded with each probability
 */
public record Calibration(double[] probabilities, double[] thresholds) {
    /** A quantile rests on at least this many scores beyond it, which puts its probability within about a fifth. */
    public static final int LEAST_EXCEEDANCES = 20;

    private static final int POINTS = 512;

    /** Takes the quantiles of more than {@link #LEAST_EXCEEDANCES} scores, which it sorts in place. */
    public static Calibration of(float[] scores) {
        Arrays.sort(scores);
        int count = scores.length;
        double least = (double) LEAST_EXCEEDANCES / count;
        double[] probabilities = new double[POINTS];
        double[] thresholds = new double[POINTS];
        for (int i = 0; i < POINTS; i++) {
            probabilities[i] = StrictMath.pow(least, 1 - i / (POINTS - 1.0));
            thresholds[i] = scores[Math.max(0, count - 1 - (int) Math.round(probabilities[i] * count))];
        }
        return new Calibration(probabilities, thresholds);
    }

    public static Calibration load(ModelData data) {
        double[] probabilities = data.doubles("calibration.probabilities");
        double[] thresholds = data.doubles("calibration.thresholds");
        data.require(probabilities.length > 1 && thresholds.length == probabilities.length, "calibration.thresholds");
        data.require(probabilities[probabilities.length - 1] == 1, "calibration.probabilities");
        return new Calibration(probabilities, thresholds);
    }

    public void store(ModelData data) {
        data.put("calibration.probabilities", probabilities).put("calibration.thresholds", thresholds);
    }

    /** The score that noise exceeds with the given probability. */
    public double threshold(double falseAlarm) {
        if (!(falseAlarm > 0 && falseAlarm < 1)) {
            throw new InputException("`false-alarm` is " + falseAlarm + ", but must lie between 0 and 1.");
        }
        if (falseAlarm < probabilities[0]) {
            throw new InputException("`false-alarm` is " + falseAlarm + ", but the model is calibrated only down to "
                    + probabilities[0] + ". Ask for that or more, or fit again with `calibration "
                    + (long) Math.ceil(LEAST_EXCEEDANCES / falseAlarm) + "`.");
        }
        int above = 1;
        while (probabilities[above] < falseAlarm) {
            above++;
        }
        double share = Math.log(falseAlarm / probabilities[above - 1])
                / Math.log(probabilities[above] / probabilities[above - 1]);
        return thresholds[above - 1] + share * (thresholds[above] - thresholds[above - 1]);
    }
}
