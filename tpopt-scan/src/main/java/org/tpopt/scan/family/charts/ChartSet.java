package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.FrequencyGrid;
import org.tpopt.scan.family.Waveform;

/**
 * The charts of a model, shortest signals first.
 *
 * @param names of the physical parameters
 * @param logarithmic for each of those, 1 if the charts hold its logarithm, and else 0
 */
public record ChartSet(FrequencyGrid grid, List<PhaseChart> charts, List<String> names, int[] logarithmic) {

    /** Radians by which a straight piece of a {@link Waveform} may miss the phase: a mismatch of 1e-5. */
    private static final double TOLERANCE_RADIANS = 0.015;

    /** A {@link Waveform}'s bins up to the top of the grid: enough for the knots of an hour's chirp. */
    private static final int BINS = 1 << 19;

    /** The template at x. */
    Waveform waveform(int chart, float[] x) {
        return waveform(charts.get(chart).amplitude(), charts.get(chart).phaseAt(x));
    }

    /** The harmonics that the template at x has beside that one. */
    List<Waveform> harmonics(int chart, float[] x) {
        ChartHarmonics own = charts.get(chart).harmonics();
        return IntStream.range(0, own.count())
                .mapToObj(j -> {
                    double[] phase = own.phaseAt(j, x);
                    float[] rounded = new float[phase.length];
                    for (int k = 0; k < phase.length; k++) {
                        rounded[k] = (float) phase[k];
                    }
                    return waveform(own.amplitude(j), rounded);
                })
                .toList();
    }

    /** How many those are, in the charts that have any. */
    int harmonicCount() {
        return charts.stream()
                .mapToInt(chart -> chart.harmonics().count())
                .max()
                .orElse(0);
    }

    /** Any amplitude and phase on the grid, with knots as close as the phase's curvature asks. */
    Waveform waveform(float[] amplitude, float[] phase) {
        double[] hertz = grid.hertz();
        double step = hertz[hertz.length - 1] / BINS;
        float[] leads = grid.leads(phase, 0);
        IntStream.Builder knots = IntStream.builder().add((int) (hertz[0] / step));
        for (int k = 1; k < hertz.length; k++) {
            // A chord over a width w misses a curve by w^2 / 8 times its second derivative.
            double width = hertz[k] - hertz[k - 1];
            double curvature = 2 * Math.PI * Math.abs(leads[k] - leads[k - 1]) / width;
            int pieces = (int) Math.ceil(width * Math.sqrt(curvature / (8 * TOLERANCE_RADIANS))) + 1;
            for (int piece = 1; piece <= pieces; piece++) {
                knots.add((int) Math.round((hertz[k - 1] + width * piece / pieces) / step));
            }
        }
        int[] bins = knots.build().distinct().toArray();
        FrequencyGrid.Stencil stencil =
                grid.stencil(Arrays.stream(bins).mapToDouble(bin -> bin * step).toArray());
        float[] amplitudes = new float[bins.length];
        float[] turns = new float[bins.length];
        for (int i = 0; i < bins.length; i++) {
            amplitudes[i] = (float) Math.max(0, stencil.at(i, amplitude, 0));
            turns[i] = (float) (stencil.at(i, phase, 0) / (2 * Math.PI));
        }
        return new Waveform(step, bins, amplitudes, turns);
    }

    /** Two rows: at each frequency that a chart reaches, the least and the greatest lead among its anchors. */
    float[][] leadRange(int index) {
        PhaseChart chart = charts.get(index);
        float[] centre = grid.leads(chart.phase(), 0);
        float[][] slopes = new float[PhaseChart.DIMENSION][];
        Arrays.setAll(slopes, j -> grid.leads(chart.jacobian().data(), j * grid.size()));
        int reach = PhaseChart.reach(chart.amplitude());
        float[][] range = {Arrays.copyOf(centre, reach), Arrays.copyOf(centre, reach)};
        for (int anchor = 0; anchor < chart.anchors().rows(); anchor++) {
            for (int k = 0; k < reach; k++) {
                float lead = centre[k];
                for (int j = 0; j < PhaseChart.DIMENSION; j++) {
                    lead += chart.anchors().get(anchor, j) * slopes[j][k];
                }
                range[0][k] = Math.min(range[0][k], lead);
                range[1][k] = Math.max(range[1][k], lead);
            }
        }
        return range;
    }

    public int anchors() {
        return charts.stream().mapToInt(chart -> chart.anchors().rows()).sum();
    }

    /** The physical parameters of one of a chart's samples. */
    double[] sampleParameters(int chart, int sample) {
        Matrix samples = charts.get(chart).samples();
        return IntStream.range(0, names.size())
                .mapToDouble(p -> {
                    double value = samples.get(sample, PhaseChart.DIMENSION + p);
                    return logarithmic[p] != 0 ? Math.exp(value) : value;
                })
                .toArray();
    }

    /** Those of each of its samples. */
    List<double[]> sampleParameters(int chart) {
        return IntStream.range(0, charts.get(chart).samples().rows())
                .mapToObj(i -> sampleParameters(chart, i))
                .toList();
    }

    float[][] sampleCoordinates(int chart) {
        Matrix samples = charts.get(chart).samples();
        return IntStream.range(0, samples.rows())
                .mapToObj(i -> Arrays.copyOf(samples.row(i), PhaseChart.DIMENSION))
                .toArray(float[][]::new);
    }

    /** The parameters of the sample that is nearest to x. */
    double[] nearestParameters(int chart, float[] x) {
        double[] squares = squaredDistances(chart, x);
        return sampleParameters(chart, Quantiles.argMax(0, squares.length, i -> -squares[i]));
    }

    /** Of x from each of a chart's samples. */
    double[] squaredDistances(int chart, float[] x) {
        Matrix samples = charts.get(chart).samples();
        double[] squares = new double[samples.rows()];
        for (int i = 0; i < squares.length; i++) {
            for (int j = 0; j < x.length; j++) {
                squares[i] += (samples.get(i, j) - x[j]) * (samples.get(i, j) - x[j]);
            }
        }
        return squares;
    }
}
