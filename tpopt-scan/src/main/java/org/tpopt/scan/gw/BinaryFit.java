package org.tpopt.scan.gw;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Cholesky;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Finds the binary whose waveform is most like the template at a point x of a chart. Masses and spins are so degenerate
 * that a mean of the nearby examples' is not one. So the examples' coordinates are regressed on their {@link
 * Binary#phaseTerms}, which gives the coordinates X(v) of any binary v, and Gauss-Newton steps minimise
 *
 * <pre>|X(v) - x|^2 + a (v - m)' C^-1 (v - m) + b r(v)^2</pre>
 *
 * The first term is twice the mismatch in phase. The second chooses among binaries that fit alike: m and C are the mean
 * and the covariance of the nearby examples. The third stands for the mismatch in amplitude, since a chart has only its
 * examples' mean amplitude: r is the {@link Binary#logRingdown} in standard deviations from their mean.
 */
final class BinaryFit {
    private static final int V = Binary.VARIABLES;

    /**
     * The weight a. It was tuned with b on signals of SNR 15 in the built-in models, by the SNR that PyCBC recovers
     * from the result. A third or three times as much does nearly as well.
     */
    private static final double TYPICAL_WEIGHT = 0.003;

    /** The weight b. */
    private static final double AMPLITUDE_WEIGHT = 0.005;

    /** An example's weight falls off beyond this many nearest ones: a few more than the regression has terms. */
    private static final int NEIGHBOURS = 16;

    /** Added to that one's squared distance, so that close examples do not narrow the weights to nothing. */
    private static final double NEAR_SQUARED_RADIANS = 0.25;

    /** Added to the diagonal of matrices of standardised variables, some of which are nearly or wholly dependent. */
    private static final double RIDGE = 1e-9;

    /** The standard deviations by which a mass may pass the examples', which do not quite reach the chart's edges. */
    private static final double BEYOND_SIGMAS = 0.5;

    /** A bound on the cost, for a fit that creeps along a bound. */
    private static final int MOST_STEPS = 30;

    /** A step that lowers the misfit by less than this is the last. It is a mismatch of 5e-6. */
    private static final double CONVERGED_MISFIT = 1e-5;

    /** The step of the finite differences, in standard deviations. */
    private static final double NUDGE_SIGMAS = 1e-6;

    /** The examples' mean and standard deviation of one number. The latter is 0 if they all have the same. */
    private record Scale(double mean, double deviation) {
        static Scale of(double[][] rows, int column) {
            double sum = 0;
            double squares = 0;
            for (double[] row : rows) {
                double offset = row[column] - rows[0][column];
                sum += offset;
                squares += offset * offset;
            }
            double mean = sum / rows.length;
            double deviation = Math.sqrt(Math.max(0, squares / rows.length - mean * mean));
            // The examples are stored as floats.
            return new Scale(rows[0][column] + mean, deviation > 1e-6 * Math.abs(rows[0][column]) ? deviation : 0);
        }

        static Scale[] ofColumns(double[][] rows) {
            return IntStream.range(0, rows[0].length).mapToObj(j -> of(rows, j)).toArray(Scale[]::new);
        }

        double standardise(double value) {
            return deviation == 0 ? 0 : (value - mean) / deviation;
        }
    }

    private final Scale[] variableScales;
    private final Scale[] termScales;
    private final Scale ringdownScale;

    /** For each example: its coordinates; its standardised variables; and 1, then its standardised phase terms. */
    private final float[][] coordinates;

    private final double[][] variables;
    private final double[][] regressors;

    /** The bounds of the standardised variables. */
    private final double[] least = new double[V];

    private final double[] greatest = new double[V];

    /** Takes a chart's examples, and the coordinates of each. */
    BinaryFit(List<Binary> examples, float[][] coordinates) {
        this.coordinates = coordinates;
        double[][] plain = examples.stream().map(Binary::variables).toArray(double[][]::new);
        variableScales = Scale.ofColumns(plain);
        termScales = Scale.ofColumns(examples.stream().map(Binary::phaseTerms).toArray(double[][]::new));
        ringdownScale = Scale.of(
                examples.stream().map(one -> new double[] {one.logRingdown()}).toArray(double[][]::new), 0);
        regressors = examples.stream().map(this::regressors).toArray(double[][]::new);
        variables = new double[plain.length][V];
        for (int j = 0; j < V; j++) {
            // Spins reach their family's limits often enough, and must not pass them.
            double beyond = j < 2 ? BEYOND_SIGMAS : 0;
            for (int i = 0; i < plain.length; i++) {
                variables[i][j] = variableScales[j].standardise(plain[i][j]);
                least[j] = Math.min(least[j], variables[i][j] - beyond);
                greatest[j] = Math.max(greatest[j], variables[i][j] + beyond);
            }
        }
        least[1] = Math.max(least[1], variableScales[1].standardise(Binary.EQUAL_MASSES));
    }

    /** Takes the squared distance of x from each example. */
    Binary at(float[] x, double[] squaredDistances) {
        Misfit misfit = new Misfit(x, weights(squaredDistances));
        double[] point = misfit.mean.clone();
        double[] residuals = misfit.residuals(point);
        for (int count = 0; count < MOST_STEPS; count++) {
            double[] step = step(misfit, point, residuals);
            double before = dot(residuals, residuals);
            for (double share = 1; share > 1e-3; share /= 2) {
                double[] trial = new double[V];
                for (int j = 0; j < V; j++) {
                    trial[j] = Math.max(least[j], Math.min(greatest[j], point[j] + share * step[j]));
                }
                double[] left = misfit.residuals(trial);
                if (dot(left, left) < before) {
                    point = trial;
                    residuals = left;
                    break;
                }
            }
            if (before - dot(residuals, residuals) < CONVERGED_MISFIT) {
                break;
            }
        }
        return binary(point);
    }

    /** They add up to 1, and fall so slowly that a regression has enough examples even far from all. */
    private static double[] weights(double[] squaredDistances) {
        int count = squaredDistances.length;
        double near = NEAR_SQUARED_RADIANS
                + Quantiles.select(squaredDistances.clone(), count, Math.min(NEIGHBOURS, count) - 1);
        double[] weights = new double[count];
        Arrays.setAll(weights, i -> Math.pow(near / (near + squaredDistances[i]), 2));
        double total = Arrays.stream(weights).sum();
        Arrays.setAll(weights, i -> weights[i] / total);
        return weights;
    }

    /** For each coordinate, the coefficient of each regressor, by weighted least squares. */
    private double[][] coefficients(double[] weights) {
        double[][] coefficients = new double[coordinates[0].length][regressors[0].length];
        for (int i = 0; i < weights.length; i++) {
            for (int j = 0; j < coefficients.length; j++) {
                addScaled(coefficients[j], weights[i] * coordinates[i][j], regressors[i]);
            }
        }
        Cholesky normal = Cholesky.of(moments(regressors, weights, new double[regressors[0].length]));
        for (double[] row : coefficients) {
            normal.solve(row);
            normal.solveTransposed(row);
        }
        return coefficients;
    }

    /** X(v) over the whole chart. */
    Function<Binary, float[]> coordinates() {
        double[] even = new double[coordinates.length];
        Arrays.fill(even, 1.0 / even.length);
        double[][] coefficients = coefficients(even);
        return binary -> {
            double[] terms = regressors(binary);
            float[] x = new float[coefficients.length];
            for (int j = 0; j < x.length; j++) {
                x[j] = (float) dot(coefficients[j], terms);
            }
            return x;
        };
    }

    /** What is minimised for one x, as a sum of squares. */
    private final class Misfit {
        private final float[] x;
        private final double[] mean = new double[V];
        private final Cholesky covariance;

        /** For each coordinate, the coefficient of each regressor. */
        private final double[][] coefficients;

        Misfit(float[] x, double[] weights) {
            this.x = x;
            coefficients = coefficients(weights);
            for (int i = 0; i < weights.length; i++) {
                addScaled(mean, weights[i], variables[i]);
            }
            covariance = Cholesky.of(moments(variables, weights, mean));
        }

        double[] residuals(double[] point) {
            Binary binary = binary(point);
            double[] residuals = new double[V + x.length + 1];
            double[] offset = point.clone();
            addScaled(offset, -1, mean);
            covariance.solve(offset);
            for (int j = 0; j < V; j++) {
                residuals[j] = Math.sqrt(TYPICAL_WEIGHT) * offset[j];
            }
            double[] terms = regressors(binary);
            for (int j = 0; j < x.length; j++) {
                residuals[V + j] = dot(coefficients[j], terms) - x[j];
            }
            residuals[V + x.length] = Math.sqrt(AMPLITUDE_WEIGHT) * ringdownScale.standardise(binary.logRingdown());
            return residuals;
        }
    }

    /** A Gauss-Newton step. A variable that is at a bound, and would cross it, is held there. */
    private double[] step(Misfit misfit, double[] point, double[] residuals) {
        double[][] slopes = new double[V][];
        for (int j = 0; j < V; j++) {
            double[] nudged = point.clone();
            nudged[j] += NUDGE_SIGMAS;
            slopes[j] = misfit.residuals(nudged);
            addScaled(slopes[j], -1, residuals);
        }
        while (true) {
            double[][] normal = new double[V][V];
            double[] step = new double[V];
            for (int j = 0; j < V; j++) {
                step[j] = -dot(slopes[j], residuals) / NUDGE_SIGMAS;
                for (int k = 0; k < V; k++) {
                    normal[j][k] = dot(slopes[j], slopes[k]) / (NUDGE_SIGMAS * NUDGE_SIGMAS) + (j == k ? RIDGE : 0);
                }
            }
            Cholesky factor = Cholesky.of(normal);
            factor.solve(step);
            factor.solveTransposed(step);
            int held = IntStream.range(0, V)
                    .filter(j -> (step[j] < 0 && point[j] <= least[j]) || (step[j] > 0 && point[j] >= greatest[j]))
                    .findFirst()
                    .orElse(-1);
            if (held < 0) {
                return step;
            }
            Arrays.fill(slopes[held], 0);
        }
    }

    private Binary binary(double[] point) {
        double[] plain = new double[V];
        Arrays.setAll(plain, j -> variableScales[j].mean + variableScales[j].deviation * point[j]);
        return Binary.of(plain);
    }

    private double[] regressors(Binary binary) {
        double[] terms = binary.phaseTerms();
        double[] row = new double[1 + terms.length];
        Arrays.setAll(row, k -> k == 0 ? 1 : termScales[k - 1].standardise(terms[k - 1]));
        return row;
    }

    /** The lower triangle of the rows' weighted second moments about a centre, with the ridge. */
    static double[][] moments(double[][] rows, double[] weights, double[] centre) {
        double[][] moments = new double[centre.length][centre.length];
        for (int j = 0; j < centre.length; j++) {
            moments[j][j] = RIDGE;
            for (int i = 0; i < rows.length; i++) {
                double scale = weights[i] * (rows[i][j] - centre[j]);
                for (int k = 0; k <= j; k++) {
                    moments[j][k] += scale * (rows[i][k] - centre[k]);
                }
            }
        }
        return moments;
    }

    private static void addScaled(double[] sum, double scale, double[] values) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += scale * values[k];
        }
    }

    private static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int k = 0; k < one.length; k++) {
            sum += one[k] * other[k];
        }
        return sum;
    }
}
