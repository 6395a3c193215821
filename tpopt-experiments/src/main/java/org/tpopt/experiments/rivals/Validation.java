package org.tpopt.experiments.rivals;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;

/** Picks among candidate banks by their AUC on one set of observations. */
final class Validation {
    /** Scores are counted in bins, not sorted: thousands of candidates are ranked, and only near-ties are blurred. */
    private static final int BINS = 8192;

    private static final int TEMPLATES_PER_PRODUCT = 72;

    private final PackedMatrix observations;
    private final int count;
    private final Compute compute;

    /** Rows alternate: one with a signal, then one without. */
    Validation(Matrix observations, Compute compute) {
        this.observations = Arithmetic.of(compute).pack(observations);
        this.count = observations.rows();
        this.compute = compute;
    }

    /** The first of the candidates with the highest AUC. Each has at most {@code size} templates. */
    int best(int candidates, int size, IntFunction<Matrix> templates) {
        double[] aucs = new double[candidates];
        // Small banks share a pass over the observations, which do not fit in the cache.
        int together = Math.max(1, TEMPLATES_PER_PRODUCT / size);
        int tasks = Math.min(candidates, compute.threads());
        compute.forEach(tasks, task -> {
            float[] products = new float[TEMPLATES_PER_PRODUCT * count];
            for (int first = task * together; first < candidates; first += tasks * together) {
                List<Matrix> banks = IntStream.range(first, Math.min(candidates, first + together))
                        .mapToObj(templates)
                        .toList();
                float[][] scores = scores(banks, size, products);
                for (int i = 0; i < scores.length; i++) {
                    aucs[first + i] = auc(scores[i]);
                }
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

    private float[][] scores(List<Matrix> banks, int size, float[] products) {
        int width = banks.get(0).columns();
        int total = banks.size() * size;
        float[] stacked = new float[total * width];
        for (int t = 0; t < total; t++) {
            // A short bank repeats its templates, which changes no score.
            Matrix bank = banks.get(t / size);
            System.arraycopy(bank.data(), t % size % bank.rows() * width, stacked, t * width, width);
        }
        float[][] scores = new float[banks.size()][count];
        float[] row = new float[count];
        for (int t = 0; t < total; t++) {
            if (t % TEMPLATES_PER_PRODUCT == 0) {
                observations.multiply(stacked, t * width, Math.min(TEMPLATES_PER_PRODUCT, total - t), products, 0);
            }
            boolean first = t % size == 0;
            System.arraycopy(products, t % TEMPLATES_PER_PRODUCT * count, first ? scores[t / size] : row, 0, count);
            if (!first) {
                raise(scores[t / size], row);
            }
        }
        return scores;
    }

    /** The JIT vectorises this loop only because both arrays are indexed alike. */
    private static void raise(float[] scores, float[] row) {
        for (int i = 0; i < row.length; i++) {
            scores[i] = Math.max(scores[i], row[i]);
        }
    }

    static double auc(float[] scores) {
        float low = scores[0];
        float high = scores[0];
        for (float score : scores) {
            // Math.min and Math.max, which must order NaN and -0.0, are several times slower in a reduction.
            if (score < low) {
                low = score;
            } else if (score > high) {
                high = score;
            }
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
