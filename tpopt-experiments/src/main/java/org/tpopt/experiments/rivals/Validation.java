package org.tpopt.experiments.rivals;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;

/** Picks among candidate banks by their AUC on one set of observations. */
final class Validation {
    /** Scores are counted in bins, not sorted: thousands of candidates are ranked, and only near-ties are blurred. */
    private static final int BINS = 8192;

    private static final int TEMPLATES_PER_PRODUCT = 48;

    private final PackedMatrix observations;
    private final int count;
    private final Compute compute;

    /** Rows alternate: one with a signal, then one without. */
    Validation(Matrix observations, Compute compute) {
        this.observations = Arithmetic.of(compute).pack(observations);
        this.count = observations.rows();
        this.compute = compute;
    }

    /** The first of the candidates with the highest AUC. */
    int best(int candidates, IntFunction<Matrix> templates) {
        double[] aucs = new double[candidates];
        int tasks = Math.min(candidates, compute.threads());
        compute.forEach(tasks, task -> {
            float[] products = new float[TEMPLATES_PER_PRODUCT * count];
            for (int i = task; i < candidates; i += tasks) {
                aucs[i] = auc(scores(templates.apply(i), products));
            }
        });
        int best = 0;
        for (int i = 1; i < candidates; i++) {
            if (aucs[i] > aucs[best]) {
                best = i;
            }
        }
        return best;
    }

    private float[] scores(Matrix templates, float[] products) {
        float[] scores = new float[count];
        Arrays.fill(scores, Float.NEGATIVE_INFINITY);
        float[] row = new float[count];
        for (int first = 0; first < templates.rows(); first += TEMPLATES_PER_PRODUCT) {
            int rows = Math.min(TEMPLATES_PER_PRODUCT, templates.rows() - first);
            observations.multiply(templates.data(), first * templates.columns(), rows, products, 0);
            for (int t = 0; t < rows; t++) {
                // The JIT vectorises the loop only if both arrays are indexed alike.
                System.arraycopy(products, t * count, row, 0, count);
                for (int i = 0; i < row.length; i++) {
                    scores[i] = Math.max(scores[i], row[i]);
                }
            }
        }
        return scores;
    }

    static double auc(float[] scores) {
        float low = scores[0];
        float high = scores[0];
        for (float score : scores) {
            low = Math.min(low, score);
            high = Math.max(high, score);
        }
        double scale = high > low ? (BINS - 1) / ((double) high - low) : 0;
        int[] counts = new int[2 * BINS];
        for (int i = 0; i < scores.length; i++) {
            counts[2 * (int) ((scores[i] - low) * scale) + (i & 1)]++;
        }
        double wins = 0;
        long below = 0;
        for (int bin = 0; bin < BINS; bin++) {
            wins += counts[2 * bin] * (below + 0.5 * counts[2 * bin + 1]);
            below += counts[2 * bin + 1];
        }
        return wins / below / (scores.length - below);
    }
}
