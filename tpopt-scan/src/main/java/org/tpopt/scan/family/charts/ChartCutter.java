package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.scan.family.FrequencyGrid;

/** Cuts up a chart whose examples were too few to be halved, though its chirps differ too much for short filters. */
final class ChartCutter {
    private static final int D = PhaseChart.DIMENSION;

    /** How far a descent may go beyond a piece's anchors, in the coordinates' radians. */
    private static final float OVERLAP_RADIANS = 1.5f;

    private ChartCutter() {}

    /**
     * Pieces whose anchors' leads, at the bottom of the band, are within about {@code spread} seconds of one another.
     */
    static List<PhaseChart> cut(PhaseChart chart, FrequencyGrid grid, double spread) {
        Matrix anchors = chart.anchors();
        double[] leads = IntStream.range(0, anchors.rows())
                .mapToDouble(a -> grid.leads(chart.phaseAt(anchors.row(a)), 0)[0])
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(leads).summaryStatistics();
        double width = range.getMax() - range.getMin();
        // Anchors reach a little beyond their examples, which is no reason to cut.
        int count = (int) Math.ceil(width / (1.3 * spread));
        if (count <= 1) {
            return List.of(chart);
        }
        return IntStream.range(0, leads.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        a -> Math.min(count - 1, (int) (count * (leads[a] - range.getMin()) / width)),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(own -> piece(
                        chart, anchors.select(own.stream().mapToInt(a -> a).toArray())))
                .toList();
    }

    /** The same templates, about the mean of some anchors, which it moves to that origin. */
    private static PhaseChart piece(PhaseChart chart, Matrix anchors) {
        float[] centre = ExampleGroup.mean(anchors);
        Matrix bounds = Matrix.zeros(2, D);
        Matrix samples = chart.samples().slice(0, chart.samples().rows());
        for (int j = 0; j < D; j++) {
            DoubleSummaryStatistics range = ExampleGroup.range(anchors, j);
            bounds.set(0, j, Math.max(chart.bounds().get(0, j), (float) range.getMin() - OVERLAP_RADIANS) - centre[j]);
            bounds.set(1, j, Math.min(chart.bounds().get(1, j), (float) range.getMax() + OVERLAP_RADIANS) - centre[j]);
            for (int a = 0; a < anchors.rows(); a++) {
                anchors.set(a, j, anchors.get(a, j) - centre[j]);
            }
            for (int i = 0; i < samples.rows(); i++) {
                samples.set(i, j, samples.get(i, j) - centre[j]);
            }
        }
        return new PhaseChart(
                chart.amplitude(),
                chart.phaseAt(centre),
                chart.jacobian(),
                bounds,
                anchors,
                chart.screenTop(),
                samples,
                chart.examples() * anchors.rows() / chart.anchors().rows(),
                chart.harmonics().about(centre));
    }
}
