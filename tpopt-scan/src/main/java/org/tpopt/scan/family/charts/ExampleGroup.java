package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;

/** Some examples, embedded about their mean, with the Jacobian that takes coordinates back to phases. */
final class ExampleGroup {
    /** A coordinate that spans less than this, in radians, changes no match, and its Jacobian would be rounding. */
    private static final double NEGLIGIBLE_RADIANS = 0.02;

    final int[] rows;
    final float[] amplitude;
    final float[] phase;
    final Matrix coordinates;
    final Matrix jacobian;

    private final SpectralExamples examples;
    private final PhaseMetric metric;

    ExampleGroup(SpectralExamples examples, int[] rows, ChartServices services) {
        this.examples = examples;
        this.rows = rows;
        int size = examples.grid().size();
        amplitude = mean(examples.amplitudes().select(rows));
        double norm = examples.norm(amplitude);
        for (int k = 0; k < size; k++) {
            amplitude[k] = (float) (amplitude[k] / norm);
        }
        phase = mean(examples.phases().select(rows));
        metric = new PhaseMetric(examples.grid(), examples.powers(amplitude, Double.POSITIVE_INFINITY));
        Matrix whitened = Matrix.zeros(rows.length, size);
        // The slope stays in these, so that every template of the chart has its peak at time 0.
        Matrix differences = Matrix.zeros(rows.length, size);
        for (int i = 0; i < rows.length; i++) {
            double[] difference = metric.withoutMean(difference(examples, rows[i], phase));
            metric.whiten(difference, whitened, i);
            for (int k = 0; k < size; k++) {
                differences.set(i, k, (float) difference[k]);
            }
        }
        coordinates = centred(services.embed(whitened, PhaseChart.DIMENSION));
        jacobian = services.jacobian(coordinates, differences);
    }

    /** What each example loses to sharing the group's amplitude. */
    double[] amplitudeMismatches() {
        double[] none = new double[phase.length];
        return Arrays.stream(rows)
                .mapToDouble(row -> 1 - examples.match(row, amplitude, none))
                .toArray();
    }

    /** What each loses in all, against the template at its own coordinates. */
    double[] mismatches() {
        return IntStream.range(0, rows.length)
                .mapToDouble(i -> 1 - examples.match(rows[i], amplitude, metric.project(residual(i))))
                .toArray();
    }

    /** The seconds by which the example at some place in the group comes before that template. */
    double advance(int place) {
        return metric.advance(residual(place));
    }

    private double[] residual(int place) {
        double[] residual = difference(examples, rows[place], phase);
        for (int j = 0; j < PhaseChart.DIMENSION; j++) {
            for (int k = 0; k < residual.length; k++) {
                residual[k] -= coordinates.get(place, j) * jacobian.get(j, k);
            }
        }
        return residual;
    }

    /** Takes each coordinate's mean out, in place, and zeroes those that are negligible. */
    static Matrix centred(Matrix coordinates) {
        float[] centre = mean(coordinates);
        for (int j = 0; j < centre.length; j++) {
            boolean kept =
                    range(coordinates, j).getMax() - range(coordinates, j).getMin() > NEGLIGIBLE_RADIANS;
            for (int i = 0; i < coordinates.rows(); i++) {
                coordinates.set(i, j, kept ? coordinates.get(i, j) - centre[j] : 0);
            }
        }
        return coordinates;
    }

    /** An example's phase less another. */
    static double[] difference(SpectralExamples examples, int row, float[] phase) {
        double[] difference = new double[phase.length];
        Arrays.setAll(difference, k -> (double) examples.phases().get(row, k) - phase[k]);
        return difference;
    }

    static DoubleSummaryStatistics range(Matrix values, int column) {
        return IntStream.range(0, values.rows())
                .mapToDouble(i -> values.get(i, column))
                .summaryStatistics();
    }

    static float[] mean(Matrix values) {
        float[] mean = new float[values.columns()];
        for (int k = 0; k < mean.length; k++) {
            mean[k] = (float) range(values, k).getAverage();
        }
        return mean;
    }
}
