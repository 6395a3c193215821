package org.tpopt.scan.family.charts;

import org.tpopt.api.Matrix;
import org.tpopt.scan.family.FrequencyGrid;

/**
 * The harmonics of a chart's templates beside the dominant one. Harmonic j of the template at x is
 *
 * <pre>H_j(f) = s_j A_j(f) exp(i (phase_j(f) + sum_k x_k J_jk(f) + sum_k y_k K_jk(f)))</pre>
 *
 * The further coordinates y hold what x does not say of the phases, such as how fast a binary precesses, and the sizes s
 * hold the viewing angle and the like. A point of the chart may go on from x with y and then s. One that does not has y = 0,
 * and typical sizes.
 *
 * @param curves for each harmonic in turn, the rows A, phase, J and K
 * @param samples for each of the chart's samples, its y and then its s
 */
record ChartHarmonics(Matrix curves, Matrix samples) {
    private static final int D = PhaseChart.DIMENSION;

    /** The coordinates x and y together. Those that a chart does not need are 0. */
    static final int COORDINATES = 2 * D;

    /** The rows of {@link #curves} that each harmonic has. */
    static final int ROWS = 2 + COORDINATES;

    /** Those of a chart that has only the dominant harmonic. */
    static final ChartHarmonics NONE = new ChartHarmonics(Matrix.zeros(0, 0), Matrix.zeros(0, 0));

    int count() {
        return curves.rows() / ROWS;
    }

    float[] amplitude(int harmonic) {
        return curves.row(harmonic * ROWS);
    }

    /** A harmonic's phase at a point. */
    double[] phaseAt(int harmonic, float[] point) {
        float[] values = curves.data();
        double[] phase = new double[curves.columns()];
        int first = (harmonic * ROWS + 1) * phase.length;
        for (int k = 0; k < phase.length; k++) {
            phase[k] = values[first + k];
        }
        for (int j = 0; j < Math.min(COORDINATES, point.length); j++) {
            double coordinate = point[j];
            for (int k = 0, at = first + (1 + j) * phase.length; k < phase.length && coordinate != 0; k++) {
                phase[k] += coordinate * values[at + k];
            }
        }
        return phase;
    }

    /** The root mean square of a harmonic's size in the examples, and the largest. */
    record Sizes(double typical, double most) {}

    Sizes sizes(int harmonic) {
        double squares = 0;
        double most = 0;
        for (int i = 0; i < samples.rows(); i++) {
            double size = samples.get(i, D + harmonic);
            squares += size * size;
            most = Math.max(most, size);
        }
        return new Sizes(Math.sqrt(squares / samples.rows()), most);
    }

    /** A harmonic's size at a point, which is never more than some example's. */
    static double size(int harmonic, Sizes sizes, float[] point) {
        return point.length > D ? Math.min(sizes.most, Math.abs(point[COORDINATES + harmonic])) : sizes.typical;
    }

    /** The same harmonics, about another origin of x. */
    ChartHarmonics about(float[] centre) {
        Matrix moved = curves.slice(0, curves.rows());
        for (int harmonic = 0; harmonic < count(); harmonic++) {
            double[] phase = phaseAt(harmonic, centre);
            for (int k = 0; k < phase.length; k++) {
                moved.set(harmonic * ROWS + 1, k, (float) phase[k]);
            }
        }
        return new ChartHarmonics(moved, samples);
    }

    /** The same harmonics at other frequencies, with their amplitudes over {@code norm}. */
    ChartHarmonics at(FrequencyGrid.Stencil stencil, double norm) {
        Matrix read = Matrix.zeros(curves.rows(), stencil.size());
        for (int row = 0; row < read.rows(); row++) {
            for (int b = 0; b < stencil.size(); b++) {
                double value = stencil.at(b, curves.data(), row * curves.columns());
                read.set(row, b, (float) (row % ROWS == 0 ? Math.max(0, value) / norm : value));
            }
        }
        return new ChartHarmonics(read, samples);
    }
}
