package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.scan.family.BinnedTemplate;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.FrequencyGrid;
import org.tpopt.scan.family.Harmonic;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.TemplatePoint;

/**
 * A chart on the follow-up's bins.
 *
 * @param centrePhase at its centre
 * @param jacobian a row for each coordinate
 * @param prior the Gaussians around its samples, and then any around the sources of a population
 * @param others its harmonics beside the dominant one, with their amplitudes in {@code shapes} and their {@code sizes}
 * @param furtherSmoothing the standard deviation of a sample's Gaussian in each further coordinate of those
 */
record BinnedChart(
        double[] amplitude,
        double[] centrePhase,
        Matrix jacobian,
        Matrix bounds,
        List<Gaussians> prior,
        ChartHarmonics others,
        double[][] shapes,
        List<ChartHarmonics.Sizes> sizes,
        double[] furtherSmoothing)
        implements BinnedTemplate {
    private static final int D = PhaseChart.DIMENSION;

    /** The width of the Gaussian around each of some points, over the spread of them all. */
    static final double SMOOTHING_SHARE = 0.3;

    /**
     * A part of the prior.
     *
     * @param centres a row for each, which starts with its coordinates
     * @param smoothing their standard deviation in each coordinate
     * @param samples for each, the chart's sample whose harmonics it has
     */
    record Gaussians(Matrix centres, double[] logWeights, double[] smoothing, int[] samples) {}

    static BinnedChart of(ChartFamily family, Optional<ChartPopulation> population, int template, CoarseBins bins) {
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

        List<Gaussians> prior = new ArrayList<>(List.of(new Gaussians(
                chart.samples(),
                logWeights,
                smoothing(chart.samples()),
                IntStream.range(0, logWeights.length).toArray())));
        population.flatMap(given -> given.gaussians(template, logWeights)).ifPresent(prior::add);
        ChartHarmonics others = chart.harmonics().at(at, norm);
        double[][] shapes = new double[others.count()][size];
        for (int j = 0; j < shapes.length; j++) {
            int row = j * ChartHarmonics.ROWS;
            Arrays.setAll(shapes[j], b -> others.curves().get(row, b));
        }
        return new BinnedChart(
                amplitude,
                phase,
                jacobian,
                chart.bounds(),
                prior,
                others,
                shapes,
                IntStream.range(0, others.count()).mapToObj(others::sizes).toList(),
                others.count() == 0 ? new double[0] : smoothing(others.samples()));
    }

    private static double[] smoothing(Matrix samples) {
        return IntStream.range(0, D)
                .mapToDouble(j -> SMOOTHING_SHARE * spread(samples, j))
                .toArray();
    }

    @Override
    public double[] logWeights() {
        return prior.stream()
                .flatMapToDouble(part -> Arrays.stream(part.logWeights))
                .toArray();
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

    @Override
    public List<Harmonic> harmonics(TemplatePoint point) {
        List<Harmonic> harmonics = new ArrayList<>();
        for (int j = 0; j < shapes.length; j++) {
            harmonics.add(new Harmonic(
                    ChartHarmonics.size(j, sizes.get(j), point.x()), shapes[j], others.phaseAt(j, point.x())));
        }
        return harmonics;
    }

    /** A point at x, whose harmonics are drawn around those of one sample. */
    float[] withHarmonics(float[] x, int sample, SplittableRandom random) {
        if (others.count() == 0) {
            return x;
        }
        float[] own = others.samples().row(sample);
        float[] point = Arrays.copyOf(x, D + own.length);
        System.arraycopy(own, 0, point, D, own.length);
        for (int j = 0; j < D; j++) {
            point[D + j] += (float) (furtherSmoothing[j] * random.nextGaussian());
        }
        return point;
    }

    /** The standard deviation of a column. */
    static double spread(Matrix samples, int column) {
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
