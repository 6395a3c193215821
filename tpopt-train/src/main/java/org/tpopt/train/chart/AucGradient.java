package org.tpopt.train.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;

/**
 * The gradient of the AUC with respect to every direction of a tree, whose points stay fixed.
 *
 * <p>Measurements of noise are white whatever the directions are, so the scores of noise keep one distribution F, and
 * the AUC is the mean of F(score) over noisy signals. A last chart's directions move the score smoothly, and are
 * differentiated through it. An earlier chart's also decide the path, so their gradient is the likelihood-ratio
 * (score-function) estimate: for a measurement y = u . s + noise, the gradient by u is the mean of (F(score) -
 * baseline) (y - u . s) s / sigma^2.
 */
final class AucGradient {
    private static final int TASKS = 4;
    /**
     * F is piecewise linear between quantiles of these scores of noise. More samples and knots resolve
     * its tail better, and take longer.
     */
    private static final int NULL_SAMPLES = 20_000;

    private static final int KNOTS = 128;

    /**
     * Sums over a batch, a row or an entry for each direction.
     *
     * @param gradient of the summed F(score)
     * @param noise the expected square of a gradient row's sampling error
     * @param curvature how fast the summed F(score) falls as a direction turns away from the signals altogether
     * @param auc the mean of F(score)
     */
    record GradientEstimate(Matrix gradient, float[] noise, float[] curvature, double auc) {}

    /** A chart, its points by columns, and the row of its first direction among all the tree's. */
    private record IndexedChart(Chart chart, float[] columns, int first, IndexedChart[] next) {}

    private final Matrix signals;
    private final float sigma;
    private final Compute compute;
    private final Arithmetic arithmetic;
    private final IndexedChart root;
    private final IdentityHashMap<Chart, Integer> firstRows = new IdentityHashMap<>();
    private final List<float[]> initial = new ArrayList<>();
    /** Quantiles of the score of noise. */
    private final float[] knots = new float[KNOTS + 1];

    private int mostPoints;

    AucGradient(Chart tree, Matrix signals, double sigma, long seed, Compute compute) {
        this.signals = signals;
        this.sigma = (float) sigma;
        this.compute = compute;
        arithmetic = Arithmetic.of(compute);
        root = index(tree);
        Traversal traversal = new Traversal(directions(), Seeds.stream(seed, "null", 0));
        float[] scores = new float[NULL_SAMPLES];
        for (int i = 0; i < scores.length; i++) {
            scores[i] = traversal.score(-1);
        }
        Arrays.sort(scores);
        for (int knot = 0; knot <= KNOTS; knot++) {
            knots[knot] = scores[knot * (NULL_SAMPLES - 1) / KNOTS];
        }
    }

    /** The tree's own directions, a row each. */
    Matrix directions() {
        Matrix all = Matrix.zeros(initial.size(), signals.columns());
        for (int row = 0; row < all.rows(); row++) {
            System.arraycopy(initial.get(row), 0, all.data(), row * all.columns(), all.columns());
        }
        return all;
    }

    /** The row of a chart's first direction. */
    int firstRow(Chart chart) {
        return Objects.requireNonNull(firstRows.get(chart));
    }

    /** Estimates the gradient at the given directions. {@code baseline} is near the AUC, and only lowers the noise. */
    GradientEstimate estimate(Matrix directions, int samples, double baseline, long seed) {
        GradientEstimate[] parts = new GradientEstimate[TASKS];
        compute.forEach(TASKS, task -> {
            Traversal traversal = new Traversal(directions, Seeds.stream(seed, "gradient", task));
            parts[task] = traversal.accumulate(samples / TASKS, (float) baseline);
        });
        GradientEstimate sum = parts[0];
        for (int task = 1; task < TASKS; task++) {
            add(parts[task].gradient.data(), sum.gradient.data());
            add(parts[task].noise, sum.noise);
            add(parts[task].curvature, sum.curvature);
        }
        double auc = Arrays.stream(parts).mapToDouble(GradientEstimate::auc).sum() / TASKS;
        return new GradientEstimate(sum.gradient, sum.noise, sum.curvature, auc);
    }

    private void add(float[] from, float[] to) {
        arithmetic.addScaled(1, from, 0, to, 0, to.length);
    }

    private IndexedChart index(Chart chart) {
        int first = initial.size();
        firstRows.put(chart, first);
        for (int row = 0; row < chart.directions().rows(); row++) {
            initial.add(chart.directions().row(row));
        }
        mostPoints = Math.max(mostPoints, chart.points().rows());
        return new IndexedChart(
                chart,
                chart.points().transpose().data(),
                first,
                chart.next().stream().map(this::index).toArray(IndexedChart[]::new));
    }

    /** One thread's passes through the tree. */
    private final class Traversal {
        private final int rank = signals.columns();
        private final Matrix directions;
        private final SplittableRandom random;
        private final float[] noisy = new float[rank];
        private final float[] clean = new float[rank];
        private final int[] rows = new int[rank];
        private final float[] closeness = new float[mostPoints];
        private IndexedChart last = root;
        private float total;

        Traversal(Matrix directions, SplittableRandom random) {
            this.directions = directions;
            this.random = random;
        }

        /** The score of a noisy example, or of noise alone if {@code example} is negative. */
        float score(int example) {
            int measured = 0;
            for (last = root; ; last = last.next[arithmetic.argmax(closeness, 0, last.next.length)]) {
                for (int row = last.first; measured < last.chart.points().columns(); row++, measured++) {
                    rows[measured] = row;
                    clean[measured] = example < 0
                            ? 0
                            : arithmetic.dot(signals.data(), example * rank, directions.data(), row * rank, rank);
                    noisy[measured] = clean[measured] + sigma * (float) random.nextGaussian();
                }
                int count = last.chart.points().rows();
                System.arraycopy(last.chart.offsets(), 0, closeness, 0, count);
                for (int k = 0; k < measured; k++) {
                    arithmetic.addScaled(noisy[k], last.columns, k * count, closeness, 0, count);
                }
                if (last.next.length == 0) {
                    for (int point = 0; point < count; point++) {
                        closeness[point] /= sigma * sigma;
                    }
                    float peak = arithmetic.max(closeness, 0, count);
                    total = arithmetic.exponentiate(closeness, 0, count, peak);
                    return peak + (float) StrictMath.log(total);
                }
            }
        }

        GradientEstimate accumulate(int samples, float baseline) {
            Matrix gradient = Matrix.zeros(directions.rows(), rank);
            float[] noise = new float[directions.rows()];
            float[] curvature = new float[directions.rows()];
            double sum = 0;
            for (int sample = 0; sample < samples; sample++) {
                int example = random.nextInt(signals.rows());
                float score = score(example);
                int above = Arrays.binarySearch(knots, score);
                above = above < 0 ? -above - 1 : above;
                boolean inside = above > 0 && above <= KNOTS && knots[above] > knots[above - 1];
                float slope = inside ? 1 / (KNOTS * (knots[above] - knots[above - 1])) : 0;
                float reward = inside
                        ? (float) above / KNOTS - slope * (knots[above] - score)
                        : Math.min(1, (float) above / KNOTS);
                sum += reward;

                int measured = last.chart.points().columns();
                int count = last.chart.points().rows();
                int firstSmooth = measured - last.chart.directions().rows();
                float unmeasured = 1;
                for (int k = 0; k < measured; k++) {
                    // The derivative of F(score) by the measurement, with the path held fixed.
                    float smooth = slope == 0
                            ? 0
                            : slope
                                    * arithmetic.dot(closeness, 0, last.columns, k * count, count)
                                    / (total * sigma * sigma);
                    float factor =
                            k >= firstSmooth ? smooth : (reward - baseline) * (noisy[k] - clean[k]) / (sigma * sigma);
                    unmeasured -= clean[k] * clean[k];
                    arithmetic.addScaled(factor, signals.data(), example * rank, gradient.data(), rows[k] * rank, rank);
                    noise[rows[k]] += factor * factor * unmeasured;
                    curvature[rows[k]] += smooth * clean[k];
                }
            }
            return new GradientEstimate(gradient, noise, curvature, sum / samples);
        }
    }
}
