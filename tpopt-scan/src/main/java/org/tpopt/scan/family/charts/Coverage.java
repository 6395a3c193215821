package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.scan.dsp.BoxedQuadratic;
import org.tpopt.scan.dsp.Quantiles;

/**
 * How well charts match examples that they were not fitted to, in the fit's noise.
 *
 * @param descended each example's match with the best point of any chart, rising
 * @param anchored its match with the best anchor, rising
 */
record Coverage(double[] descended, double[] anchored) {
    /** A chart whose template's phase is out by more than this mean square is not worth summing. */
    private static final double MOST_SQUARED_RADIANS = 2;

    /** Of the solver for the best point: more than a scan takes, since this is done once. */
    private static final int SWEEPS = 50;

    private record ProjectedChart(PhaseChart chart, PhaseMetric metric, double[][] gram) {}

    static Coverage of(ChartSet charts, SpectralExamples examples, int[] rows, Compute compute, Progress progress) {
        List<ProjectedChart> projected = new ArrayList<>();
        for (PhaseChart chart : charts.charts()) {
            PhaseMetric metric =
                    new PhaseMetric(examples.grid(), examples.powers(chart.amplitude(), Double.POSITIVE_INFINITY));

            projected.add(new ProjectedChart(chart, metric, metric.gram(chart.jacobian())));
        }
        double[] descended = new double[rows.length];
        double[] anchored = new double[rows.length];
        try (Progress.Task task = progress.start("Testing held-out examples", rows.length)) {
            compute.forEach(rows.length, i -> {
                for (ProjectedChart one : projected) {
                    double[] matches = matches(one, examples, rows[i]);
                    descended[i] = Math.max(descended[i], matches[0]);
                    anchored[i] = Math.max(anchored[i], matches[1]);
                }
                task.advance(1);
            });
        }
        Arrays.sort(descended);
        Arrays.sort(anchored);
        return new Coverage(descended, anchored);
    }

    double shareMatchedTo(double match) {
        return 1 - Quantiles.firstFrom(descended, match) / (double) descended.length;
    }

    /** With the chart's best point, and with its nearest anchor. */
    private static double[] matches(ProjectedChart one, SpectralExamples examples, int row) {
        int d = PhaseChart.DIMENSION;
        PhaseChart chart = one.chart();
        double[] difference = one.metric().project(ExampleGroup.difference(examples, row, chart.phase()));
        double[] along = one.metric().dots(difference, chart.jacobian());
        double[] x = new double[d];
        BoxedQuadratic.minimise(one.gram(), along, row(chart.bounds(), 0), row(chart.bounds(), 1), SWEEPS, x);
        if (one.metric().dot(difference, difference) + excess(one.gram(), along, x) > MOST_SQUARED_RADIANS) {
            return new double[2];
        }
        double[] nearest = IntStream.range(0, chart.anchors().rows())
                .mapToObj(a -> row(chart.anchors(), a))
                .min(Comparator.comparingDouble(anchor -> excess(one.gram(), along, anchor)))
                .orElseThrow();
        return Stream.of(x, nearest)
                .mapToDouble(point -> {
                    double[] residual = difference.clone();
                    for (int j = 0; j < d; j++) {
                        for (int k = 0; k < residual.length; k++) {
                            residual[k] -= point[j] * chart.jacobian().get(j, k);
                        }
                    }
                    return examples.match(row, chart.amplitude(), one.metric().project(residual));
                })
                .toArray();
    }

    /** |difference - Jx|^2 - |difference|^2. */
    private static double excess(double[][] gram, double[] along, double[] x) {
        double sum = 0;
        for (int j = 0; j < x.length; j++) {
            sum -= 2 * along[j] * x[j];
            for (int i = 0; i < x.length; i++) {
                sum += x[j] * gram[j][i] * x[i];
            }
        }
        return sum;
    }

    private static double[] row(Matrix matrix, int row) {
        return IntStream.range(0, matrix.columns())
                .mapToDouble(j -> matrix.get(row, j))
                .toArray();
    }
}
