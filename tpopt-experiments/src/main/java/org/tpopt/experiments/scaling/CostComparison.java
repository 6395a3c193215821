package org.tpopt.experiments.scaling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tpopt.analytic.Descent;
import org.tpopt.analytic.FlatTorus;
import org.tpopt.analytic.Starts;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;
import org.tpopt.experiments.file.Section;

/**
 * The inner products that covering and optimising need on a torus, to reach one root-mean-square error r. The paper's
 * equation 11 has them grow as 1 / r^d and as kappa^d log(1 / (kappa r)).
 */
final class CostComparison {
    static final String COVERING = "covering";
    static final String EVERY_START = "descent from every start";
    static final String BEST_START = "descent from the best start";

    private static final int MAX_STEPS = 20;
    private static final int TEMPLATES_PER_BLOCK = 1024;
    private static final int BLOCKS_PER_TASK = 32;

    /**
     * The table {@code [cost]}.
     *
     * @param maxTemplates the largest bank that is run; a larger one's size is only computed
     * @param maxStarts the most starts from all of which descent is run
     */
    record CostSettings(double noise, double error, int trials, int maxTemplates, int maxStarts) {
        static CostSettings read(Section table, int dimension) {
            table.allow("noise", "error", "trials", "max-templates", "max-starts");
            CostSettings settings = new CostSettings(
                    table.real("noise", 0.005, 0, 0.1),
                    table.real("error", 0.04, 1e-3, 0.3),
                    table.integer("trials", 200, 1, 10_000),
                    table.integer("max-templates", 10_000_000, 1, Integer.MAX_VALUE),
                    table.integer("max-starts", 5000, 1, Integer.MAX_VALUE));
            if (settings.error() < 1.5 * settings.noise() * Math.sqrt(dimension)) {
                throw table.error(
                        "error",
                        "an error of " + settings.error() + " is too near the floor that noise " + settings.noise()
                                + " sets at d = " + dimension + ". Give at least 1.5 x noise x sqrt(d).");
            }
            return settings;
        }
    }

    private final CostSettings settings;
    private final FlatTorus torus;
    private final Trial[] trials;
    private final int length;
    private final Compute compute;

    CostComparison(int dimension, CostSettings settings, long seed, Compute compute) {
        this.settings = settings;
        this.compute = compute;
        length = 2 * dimension + 2;
        torus = new FlatTorus(dimension, length);
        trials = IntStream.range(0, settings.trials())
                .mapToObj(i -> Trial.draw(torus, settings.noise(), seed, "cost", i))
                .toArray(Trial[]::new);
    }

    ScalingPoint[] run() {
        List<ScalingPoint> points = new ArrayList<>(List.of(covering()));
        List<double[]> starts = torus.covering(1 / torus.curvature());
        int[] best = bestOf(starts);
        int steps = 0;
        double error = error(i -> starts.get(best[i]));
        while (error > settings.error() && steps < MAX_STEPS) {
            Descent descent = Descent.riemannian(1, ++steps);
            error = error(i -> descent.from(torus, trials[i].observation(), starts.get(best[i]))
                    .point());
        }
        Descent descent = Descent.riemannian(1, steps);
        long each = descent.from(torus, trials[0].observation(), starts.get(0)).innerProducts();
        boolean run = starts.size() <= settings.maxStarts();
        double reached = run
                ? error(i ->
                        descent.fromEach(torus, trials[i].observation(), starts).point())
                : Double.NaN;
        points.add(point(EVERY_START, (double) each * starts.size(), reached, !run));
        points.add(point(BEST_START, (double) each + starts.size(), error, false));
        return points.toArray(ScalingPoint[]::new);
    }

    /**
     * A grid of spacing h in each phase leaves a mean square error of h^2 / 12, to which the noise adds d sigma^2. The
     * number of points on an axis is rounded down, in the bank's favour.
     */
    private ScalingPoint covering() {
        int d = torus.dimension();
        double floor = d * settings.noise() * settings.noise();
        int perAxis = (int) (2 * Math.PI / Math.sqrt(12 * (settings.error() * settings.error() - floor)));
        double size = Math.pow(perAxis, d);
        if (size > settings.maxTemplates()) {
            return point(COVERING, size, Math.sqrt(Math.pow(2 * Math.PI / perAxis, 2) / 12 + floor), true);
        }
        List<double[]> bank = Starts.grid(torus, perAxis);
        int[] best = bestOf(bank);
        return point(COVERING, size, error(i -> bank.get(best[i])), false);
    }

    /** Matched filtering by brute force: for each trial, the index of the point whose signal correlates best. */
    private int[] bestOf(List<double[]> bank) {
        Matrix observations = rows(trials.length, i -> trials[i].observation());
        Arithmetic arithmetic = Arithmetic.of(compute);
        int share = TEMPLATES_PER_BLOCK * BLOCKS_PER_TASK;
        int[] best = new int[trials.length];
        float[] highest = new float[trials.length];
        Arrays.fill(highest, Float.NEGATIVE_INFINITY);
        compute.forEach((bank.size() - 1) / share + 1, task -> {
            float[] products = new float[trials.length * TEMPLATES_PER_BLOCK];
            for (long at = (long) task * share;
                    at < Math.min(bank.size(), (task + 1L) * share);
                    at += TEMPLATES_PER_BLOCK) {
                int first = (int) at;
                int count = Math.min(TEMPLATES_PER_BLOCK, bank.size() - first);
                PackedMatrix templates = arithmetic.pack(rows(count, i -> torus.signal(bank.get(first + i))));
                templates.multiply(observations.data(), 0, trials.length, products, 0);
                synchronized (best) {
                    for (int i = 0; i < trials.length; i++) {
                        int found = arithmetic.argmax(products, i * count, count);
                        float value = products[i * count + found];
                        // Ties go to the lower index, whichever thread comes first.
                        if (value > highest[i] || (value == highest[i] && first + found < best[i])) {
                            highest[i] = value;
                            best[i] = first + found;
                        }
                    }
                }
            }
        });
        return best;
    }

    private Matrix rows(int count, IntFunction<double[]> row) {
        Matrix matrix = Matrix.zeros(count, length);
        for (int i = 0; i < count; i++) {
            double[] values = row.apply(i);
            for (int t = 0; t < length; t++) {
                matrix.set(i, t, (float) values[t]);
            }
        }
        return matrix;
    }

    private double error(IntFunction<double[]> estimate) {
        double[] errors = new double[trials.length];
        compute.forEach(errors.length, i -> errors[i] = torus.distance(estimate.apply(i), trials[i].truth()));
        return Trial.rootMeanSquare(errors);
    }

    private ScalingPoint point(String method, double cost, double error, boolean computed) {
        return new ScalingPoint(
                "cost", method, torus.dimension(), length, settings.noise(), Double.NaN, cost, error, computed);
    }
}
