package org.tpopt.scan.family.charts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Scans;
import org.tpopt.scan.data.Whitener;

class ChartDescentTest {
    private static final int D = PhaseChart.DIMENSION;

    private final ChartFamily family = Scans.MODEL;
    private final BlockGrid grid;

    ChartDescentTest() throws IOException {
        Whitener whitener = Scans.whiten(family, Scans.simulate("H1", 1024, 32)).whitener();
        grid = new BlockGrid(family.charts(), new ReferenceChirps(family), whitener);
    }

    /**
     * Along a direction v, f(hv) - f(0) - h g'v falls as h^2 only if g is the gradient of f = log |z|. Here f is summed in
     * double precision from the fine bins, each turned as its coarse bin is.
     */
    @Test
    void theGradientLeavesATaylorErrorOfTheSecondOrder() {
        SplittableRandom random = new SplittableRandom(1);
        for (int index : new int[] {3, 40, family.templates().size() - 1}) {
            SampledChart chart = new SampledChart(
                    family.charts(), index, family.charts().charts().get(index).phase(), 0, grid);
            DescentMetric metric = chart.metric;
            float[] filter = new float[2 * chart.count];
            chart.filter(chart.chart.anchors().row(0), 0, chart.count, filter);
            // The data are a template some way off, in time and in the chart, with a little noise.
            float[] x = chart.chart.anchors().row(0);
            x[0] += 0.4f;
            float[] data = new float[filter.length];
            chart.filter(x, 0.7, chart.count, data);
            for (int i = 0; i < data.length; i++) {
                data[i] *= (float) (grid.weights[i >> 1] * grid.weights[i >> 1] * (1 + random.nextGaussian()));
            }
            ChartDescent descent =
                    new ChartDescent(grid, Arithmetic.of(Scans.ENGINE).lanes());
            float[] anchor = chart.chart.anchors().row(0);
            descent.start(chart, anchor, chart.filterForDescent(anchor), laidOut(grid, data), 0);
            double[] gradient = descent.gradient(chart, metric);

            for (int j = 0; j <= D; j++) {
                double curvature = j < D ? metric.gram[j][j] : metric.timeVariance;
                if (curvature > 1e-6) {
                    int variable = j;
                    DoubleUnaryOperator along = step -> logModulus(chart, metric, filter, data, variable, step);
                    DoubleUnaryOperator error = step ->
                            Math.abs(along.applyAsDouble(step) - along.applyAsDouble(0) - step * gradient[variable]);
                    double step = 1e-2 / Math.sqrt(curvature);
                    assertThat(Math.log10(error.applyAsDouble(step) / error.applyAsDouble(step / 10)))
                            .as("the order in variable %d of chart %d", j, index)
                            .isBetween(1.9, 2.1);
                }
            }
        }
    }

    private static double logModulus(
            SampledChart chart, DescentMetric metric, float[] filter, float[] data, int variable, double step) {
        double re = 0;
        double im = 0;
        for (int b = 0; b < chart.coarse; b++) {
            double turn = metric.slopes[b * (D + 1) + variable] * step;
            for (int i = 2 * chart.grid.edges[b]; i < 2 * chart.grid.edges[b + 1]; i += 2) {
                double size = Math.hypot(data[i], data[i + 1]) * Math.hypot(filter[i], filter[i + 1]);
                double angle = Math.atan2(data[i + 1], data[i]) - Math.atan2(filter[i + 1], filter[i]) - turn;
                re += size * Math.cos(angle);
                im += size * Math.sin(angle);
            }
        }
        return Math.log(Math.hypot(re, im));
    }

    /** The slopes that the first test takes for granted: a step in them turns the filter as the same move in the chart does. */
    @Test
    void theSlopesAreThoseOfTheFiltersPhase() {

        SampledChart chart = new SampledChart(
                family.charts(), 49, family.charts().charts().get(49).phase(), 0, grid);
        float[] centre = new float[2 * chart.count];
        float[] moved = new float[centre.length];
        chart.filter(new float[D], 0, chart.count, centre);
        for (int j = 0; j <= D; j++) {
            float[] x = new float[D + 1];
            x[j] = 0.3f;
            chart.filter(x, x[D], chart.count, moved);
            for (int b = 0; b < chart.coarse; b++) {
                int i = (grid.edges[b] + grid.edges[b + 1]) / 2 * 2;
                double turn = Math.atan2(moved[i + 1], moved[i]) - Math.atan2(centre[i + 1], centre[i]);
                assertThat(Math.IEEEremainder(turn - 0.3 * chart.slopes[j][b], 2 * Math.PI))
                        .isBetween(-0.01, 0.01);
            }
        }
    }

    /** A plain complex band, as the descent takes it. */
    private static float[] laidOut(BlockGrid grid, float[] plain) {
        float[] laidOut = new float[grid.bandFloats()];
        for (int b = 0; 2 * grid.edges[b] < plain.length; b++) {
            for (int i = 2 * grid.edges[b], at = grid.place(b); i < 2 * grid.edges[b + 1]; i++, at += Lanes.WIDTH) {
                laidOut[at] = plain[i];
            }
        }
        return laidOut;
    }
}
