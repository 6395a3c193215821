package org.tpopt.experiments.scaling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.analytic.Chirp;
import org.tpopt.analytic.Curvature;
import org.tpopt.analytic.Descent;
import org.tpopt.analytic.Family;
import org.tpopt.analytic.FlatTorus;
import org.tpopt.api.Compute;
import org.tpopt.experiments.file.Section;

/**
 * Measures the paper's Theorem 1: from within 1 / kappa, a step leaves at most (1 - epsilon) distance + C sigma sqrt(d)
 * (equation 9), so that descent converges linearly to an error floor.
 *
 * <p>The constants are round values, which trade precision against time.
 */
final class Theorem {
    private static final int LENGTH = 64;
    private static final int CURVATURE_SAMPLES = 30;
    private static final int PLOTTED_STEPS = 16;
    /** A descent has found the signal if it ends this near the best estimate, as a share of 1 / kappa. */
    private static final double CONVERGED = 0.1;
    /** Full steps to the optimum, against which slow descents are measured. */
    private static final Descent FULL_STEPS = Descent.riemannian(1, 30).withTolerance(1e-10);

    /** The table {@code [basin]}. */
    record Basin(double noise, double stepSize, int steps, int trials, List<Double> distances) {
        static Basin read(Section table) {
            table.allow("noise", "step-size", "steps", "trials", "distances");
            return new Basin(
                    table.real("noise", 0.01, 0, 1),
                    table.real("step-size", 1.0 / 64, 1e-6, 2),
                    table.integer("steps", 640, PLOTTED_STEPS, 100_000),
                    table.integer("trials", 40, 1, 100_000),
                    table.reals("distances", List.of(0.5, 1.0, 2.0, 4.0, 8.0), 0.001, 100));
        }
    }

    /** The table {@code [floor]}. */
    record Floor(double noise, int trials, List<Integer> lengths) {
        static Floor read(Section table) {
            table.allow("noise", "trials", "lengths");
            return new Floor(
                    table.real("noise", 0.02, 1e-9, 1),
                    table.integer("trials", 400, 1, 1_000_000),
                    table.integers("lengths", List.of(32, 256, 2048), 32, 1 << 20));
        }
    }

    private final long seed;
    private final Compute compute;

    Theorem(long seed, Compute compute) {
        this.seed = seed;
        this.compute = compute;
    }

    /** The families whose basin and convergence are measured. */
    static List<Family> families() {
        return List.of(new FlatTorus(1, LENGTH), new FlatTorus(4, LENGTH), new Chirp(LENGTH));
    }

    /** The estimated curvature, the share of descents that arrive from each distance, and one curve of convergence. */
    ScalingPoint[] basin(Family family, Basin basin) {
        double curvature = Curvature.estimate(family, CURVATURE_SAMPLES, seed);
        Descent descent = Descent.riemannian(basin.stepSize(), basin.steps());
        List<ScalingPoint> points = new ArrayList<>(List.of(point("curvature", family, 0, Double.NaN, curvature)));
        for (double distance : basin.distances().stream().sorted().toList()) {
            double[] converged = new double[basin.trials()];
            compute.forEach(converged.length, i -> {
                Trial trial = Trial.draw(family, basin.noise(), seed, "basin", i);
                double[] end = descent.withTolerance(0.01 * CONVERGED / curvature)
                        .from(family, trial.observation(), trial.start(distance / curvature))
                        .point();
                converged[i] = trial.distance(end, optimum(trial)) < CONVERGED / curvature ? 1 : 0;
            });
            points.add(point(
                    "basin",
                    family,
                    basin.noise(),
                    distance,
                    Arrays.stream(converged).average().orElseThrow()));
        }
        int[] steps = IntStream.rangeClosed(0, PLOTTED_STEPS)
                .map(i -> i * basin.steps() / PLOTTED_STEPS)
                .toArray();
        double[][] remaining = new double[steps.length][basin.trials()];
        compute.forEach(basin.trials(), i -> {
            Trial trial = Trial.draw(family, basin.noise(), seed, "convergence", i);
            List<double[]> path = descent.from(family, trial.observation(), trial.start(1 / curvature))
                    .path();
            double[] optimum = optimum(trial);
            for (int k = 0; k < steps.length; k++) {
                remaining[k][i] = trial.distance(path.get(steps[k]), optimum);
            }
        });
        for (int k = 0; k < steps.length; k++) {
            points.add(point("convergence", family, basin.noise(), steps[k], Trial.rootMeanSquare(remaining[k])));
        }
        return points.toArray(ScalingPoint[]::new);
    }

    /** The error that is left after descent from the edge of the basin. */
    ScalingPoint[] floor(int dimension, Floor floor) {
        List<ScalingPoint> points = new ArrayList<>();
        for (int length : floor.lengths()) {
            FlatTorus torus = new FlatTorus(dimension, length);
            double[] errors = new double[floor.trials()];
            compute.forEach(errors.length, i -> {
                Trial trial = Trial.draw(torus, floor.noise(), seed, "floor " + dimension + " " + length, i);
                double[] end = FULL_STEPS
                        .withTolerance(1e-3 * floor.noise())
                        .from(torus, trial.observation(), trial.start(1 / torus.curvature()))
                        .point();
                errors[i] = torus.distance(end, trial.truth());
            });
            points.add(new ScalingPoint(
                    "floor",
                    "torus",
                    dimension,
                    length,
                    floor.noise(),
                    Double.NaN,
                    Trial.rootMeanSquare(errors),
                    Double.NaN,
                    false));
        }
        return points.toArray(ScalingPoint[]::new);
    }

    private static double[] optimum(Trial trial) {
        return FULL_STEPS
                .from(trial.family(), trial.observation(), trial.truth())
                .point();
    }

    private static ScalingPoint point(String measurement, Family family, double noise, double setting, double value) {
        String name = family instanceof FlatTorus ? "torus" : "chirp";
        return new ScalingPoint(
                measurement, name, family.dimension(), LENGTH, noise, setting, value, Double.NaN, false);
    }
}
