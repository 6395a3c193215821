package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.scan.family.BinnedTemplate;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.FrequencyGrid;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.TemplatePoint;

/**
 * A chart on the follow-up's bins. Its prior is a Gaussian around each of its samples.
 *
 * @param centrePhase at its centre
 * @param jacobian a row for each coordinate
 * @param smoothing for each coordinate, the standard deviation of those Gaussians
 */
record BinnedChart(
        double[] amplitude,
        double[] logWeights,
        double[] centrePhase,
        Matrix jacobian,
        Matrix bounds,
        Matrix samples,
        double[] smoothing)
        implements BinnedTemplate {
    private static final int D = PhaseChart.DIMENSION;

    /** The width of the Gaussian around each of a chart's samples, over the spread of them all. */
    private static final double SMOOTHING_SHARE = 0.3;

    static BinnedChart of(ChartFamily family, int template, CoarseBins bins) {
        ChartSet charts = family.charts();
        PhaseChart chart = charts.charts().get(template);
        FrequencyGrid.Stencil at = charts.grid().stencil(bins.grid.hertz());
        int size = at.size();
        double[] amplitude = new double[size];
        Arrays.setAll(amplitude, b -> Math.max(0, at.at(b, chart.amplitude(), 0)));
        double norm = Math.sqrt(2
                * IntStream.range(0, size)
                        .mapToDouble(b -> amplitude[b] * amplitude[b] * (bins.edges[b + 1] - bins.edges[b]))
                        .sum());
        Arrays.setAll(amplitude, b -> amplitude[b] / norm);
        double[] phase = new double[size];
        Arrays.setAll(phase, b -> at.at(b, chart.phase(), 0));
        Matrix jacobian = Matrix.zeros(D, size);
        for (int i = 0; i < D * size; i++) {
            jacobian.data()[i] = (float) at.at(
                    i % size,
                    chart.jacobian().data(),
                    i / size * chart.jacobian().columns());
        }
        double[] logWeights = Prior.logWeights(
                chart.examples() / chart.samples().rows(),
                family.sources().logLoudness(bins.grid.hertz(), amplitude, charts.sampleParameters(template)));
        double[] smoothing = new double[D];
        Arrays.setAll(smoothing, j -> SMOOTHING_SHARE * spread(chart.samples(), j));
        return new BinnedChart(amplitude, logWeights, phase, jacobian, chart.bounds(), chart.samples(), smoothing);
    }

    @Override
    public double[] phase(TemplatePoint point) {
        double[] phase = centrePhase.clone();
        float[] slopes = jacobian.data();
        for (int j = 0; j < D; j++) {
            for (int b = 0; b < phase.length; b++) {
                phase[b] += (double) point.x()[j] * slopes[j * phase.length + b];
            }
        }
        return phase;
    }

    private static double spread(Matrix samples, int column) {
        double mean = IntStream.range(0, samples.rows())
                        .mapToDouble(i -> samples.get(i, column))
                        .sum()
                / samples.rows();
        return Math.sqrt(IntStream.range(0, samples.rows())
                        .mapToDouble(i -> Math.pow(samples.get(i, column) - mean, 2))
                        .sum()
                / samples.rows());
    }
}
