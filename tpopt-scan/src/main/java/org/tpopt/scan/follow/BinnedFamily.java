package org.tpopt.scan.follow;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.scan.condition.Whitener;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.model.FrequencyGrid;
import org.tpopt.scan.model.PhaseChart;
import org.tpopt.scan.model.Template;
import org.tpopt.scan.model.TemplatePoint;
import org.tpopt.scan.model.TemplateSet;

/**
 * A model on coarse frequency bins, which hold the ratio of any two near templates, with the examples' density as its
 * prior. Where the examples are binaries of known masses, each also counts by the volume in which it would be seen. It
 * does not depend on the noise. Immutable.
 */
public final class BinnedFamily {
    private static final int D = PhaseChart.DIMENSION;

    /** A bin's width over its frequency, since phases bend fastest at the bottom of the band. */
    private static final double RELATIVE_WIDTH = 0.025;

    /** The least and the greatest width, over the top of the band. The second costs under 1% of an SNR 25 lags away. */
    private static final double NARROWEST = 1 / 450.0;

    private static final double WIDEST = 1 / 150.0;

    /** Lags in a cycle at the top of the band. */
    private static final double LAGS_IN_CYCLE = 2.25;

    /** The width of the Gaussian around each of a chart's samples, over the spread of them all. */
    private static final double SMOOTHING = 0.3;

    /**
     * The power of a binary's range by which it counts. In flat space that would be 3. But from 1 to 7 Gpc, where black
     * holes are seen, the comoving volume over the time dilation grows as the luminosity distance to the power 2.
     */
    private static final double VOLUME_POWER = 2;

    /** Charts cannot match if their durations differ by more than a signal window and this share. */
    private static final double UNLIKE = 0.04;

    /**
     * An example, or a chart's centre.
     *
     * @param amplitude at unit energy
     * @param jacobian a row for each coordinate; none for an example
     * @param logWeights for each of a chart's samples, or for the example, its prior at unit sensitivity
     * @param smoothing for each coordinate, the standard deviation of the prior's Gaussian around a sample
     */
    record BinnedTemplate(
            double[] amplitude, double[] phase, Matrix jacobian, double[] logWeights, double[] smoothing) {}

    final TemplateSet model;

    /** Bin b lies between edges b and b + 1, in hertz. */
    final double[] edges;

    /** The middle of each bin. */
    final FrequencyGrid grid;

    /** The seconds between the times at which SNRs are summed. */
    final double lag;

    /** The {@link SineTable} angle by which a lag turns each bin. */
    final int[] lagAngles;

    final List<BinnedTemplate> templates;

    /** f^(7/6) in each bin. */
    private final double[] inspiral;

    private final boolean hasMasses;
    private final double[] logTotals;

    public BinnedFamily(TemplateSet model) {
        this.model = model;
        double top = model.band().high();
        lag = 1 / (LAGS_IN_CYCLE * top);
        // However narrow the band, it has some bins.
        double widest = Math.min(WIDEST * top, (top - model.band().low()) / 32);
        edges = DoubleStream.concat(
                        DoubleStream.iterate(
                                model.band().low(),
                                f -> f < top - widest / 2,
                                f -> f + Math.min(widest, Math.max(NARROWEST * top, RELATIVE_WIDTH * f))),
                        DoubleStream.of(top))
                .toArray();
        grid = new FrequencyGrid(IntStream.range(1, edges.length)
                .mapToDouble(b -> (edges[b - 1] + edges[b]) / 2)
                .toArray());
        lagAngles = Arrays.stream(grid.hertz())
                .mapToInt(f -> SineTable.angle(f * lag))
                .toArray();
        inspiral = Arrays.stream(grid.hertz()).map(f -> Math.pow(f, 7.0 / 6)).toArray();
        hasMasses = IntStream.range(0, model.templates().size()).allMatch(i -> chirpMass(model.parameters(i)) > 0);
        templates = IntStream.range(0, model.templates().size())
                .mapToObj(i -> model.charts().isEmpty() ? example(i) : chart(i))
                .toList();
        logTotals = templates.stream()
                .mapToDouble(one -> Weights.ofLogarithms(one.logWeights()).logSum())
                .toArray();
    }

    /**
     * The prior in some noise.
     *
     * @param logScales for each template, what is added to its log weights so that all weights add up to 1
     * @param logVolume how many signals the noise lets through, up to a constant
     */
    record Prior(double[] inverseNoise, double[] logScales, double logVolume) {}

    /** Takes 4 times the integral of 1 / S(f) over each bin, so that a template has sigma^2 = sum(A^2 inverseNoise). */
    Prior prior(double[] inverseNoise) {
        double[] logVolumes = new double[logTotals.length];
        Arrays.setAll(
                logVolumes,
                i -> VOLUME_POWER
                        / 2
                        * Math.log(Double.MIN_NORMAL
                                + sigmaSquared(templates.get(i).amplitude(), inverseNoise)));
        double[] seen = new double[logTotals.length];
        Arrays.setAll(seen, i -> logTotals[i] + logVolumes[i]);
        double logSeen = Weights.ofLogarithms(seen).logSum();
        double logCount = Weights.ofLogarithms(logTotals).logSum();
        double[] logScales = new double[logTotals.length];
        Arrays.setAll(logScales, i -> hasMasses ? logVolumes[i] - logSeen : -logCount);
        // One time is seldom much more sensitive than another, and the sum over the sky takes space as flat too.
        double logVolume = 3 / VOLUME_POWER * logSeen;
        return new Prior(inverseNoise, logScales, logVolume);
    }

    /** False if no member of the one template's chart is like any of the other's. Any two examples may be. */
    boolean mayMatch(int one, int other) {
        double first = model.templates().get(one).duration();
        double second = model.templates().get(other).duration();
        return model.charts().isEmpty()
                || Math.abs(first - second) <= model.signalWindow() + UNLIKE * Math.min(first, second);
    }

    /** The logarithm of the share of the prior that may match a template, which is quick to find. */
    double logPriorAtMost(Prior prior, int template) {
        return Math.log(IntStream.range(0, logTotals.length)
                .filter(other -> mayMatch(template, other))
                .mapToDouble(other -> Math.exp(logTotals[other] + prior.logScales()[other]))
                .sum());
    }

    /** What {@link #prior} takes, for one instrument's noise. */
    double[] inverseNoise(Whitener whitener) {
        double spacing = whitener.rate() / whitener.segment() / 4;
        double[] sums = sums(whitener.weights(spacing), 0, spacing);
        return Arrays.stream(sums)
                .map(sum -> sum * whitener.sigmaScale(spacing))
                .toArray();
    }

    /** For each edge, the first of {@code count} fine bins, which start at bin {@code low}, that is not under it. */
    int[] fineEdges(int low, int count, double spacing) {
        return Arrays.stream(edges)
                .mapToInt(f -> Math.max(0, Math.min(count, (int) Math.ceil(f / spacing) - low)))
                .toArray();
    }

    /** The sum, in each coarse bin, of the squares of some weights that start at fine bin {@code low}. */
    double[] sums(float[] weights, int low, double spacing) {
        int[] fine = fineEdges(low, weights.length, spacing);
        double[] sums = new double[grid.size()];
        for (int b = 0; b < sums.length; b++) {
            for (int k = fine[b]; k < fine[b + 1]; k++) {
                sums[b] += weights[k] * weights[k];
            }
        }
        return sums;
    }

    static double sigmaSquared(double[] amplitude, double[] inverseNoise) {
        double sum = 0;
        for (int b = 0; b < amplitude.length; b++) {
            sum += amplitude[b] * amplitude[b] * inverseNoise[b];
        }
        return sum;
    }

    /** The phase of any member of the family. */
    double[] phase(TemplatePoint point) {
        BinnedTemplate template = templates.get(point.template());
        double[] phase = template.phase().clone();
        float[] slopes = template.jacobian().data();
        for (int j = 0; j < point.x().length; j++) {
            for (int b = 0; b < phase.length; b++) {
                phase[b] += (double) point.x()[j] * slopes[j * phase.length + b];
            }
        }
        return phase;
    }

    private BinnedTemplate example(int index) {
        Template template = model.templates().get(index);
        double[] amplitude = template.waveform().amplitudeAt(grid.hertz());
        double[] logWeight = {
            Math.log(template.examples()) + VOLUME_POWER * logLoudness(amplitude, model.parameters(index))
        };
        return new BinnedTemplate(
                amplitude,
                template.waveform().phaseAt(grid.hertz()),
                Matrix.zeros(0, grid.size()),
                logWeight,
                new double[0]);
    }

    private BinnedTemplate chart(int index) {
        PhaseChart chart = model.charts().charts().get(index);
        FrequencyGrid.Stencil at = model.charts().grid().stencil(grid.hertz());
        double[] amplitude = new double[grid.size()];
        Arrays.setAll(amplitude, b -> Math.max(0, at.at(b, chart.amplitude(), 0)));
        double norm = Math.sqrt(2
                * IntStream.range(0, amplitude.length)
                        .mapToDouble(b -> amplitude[b] * amplitude[b] * (edges[b + 1] - edges[b]))
                        .sum());
        Arrays.setAll(amplitude, b -> amplitude[b] / norm);
        double[] phase = new double[grid.size()];
        Arrays.setAll(phase, b -> at.at(b, chart.phase(), 0));
        Matrix jacobian = Matrix.zeros(D, grid.size());
        for (int i = 0; i < D * grid.size(); i++) {
            jacobian.data()[i] = (float) at.at(
                    i % grid.size(),
                    chart.jacobian().data(),
                    i / grid.size() * chart.jacobian().columns());
        }
        Matrix samples = chart.samples();
        double[] logWeights = new double[samples.rows()];
        Arrays.setAll(
                logWeights,
                i -> Math.log(chart.examples() / samples.rows())
                        + VOLUME_POWER
                                * logLoudness(
                                        amplitude, model.charts().parameters().ofSample(index, i)));
        double[] smoothing = new double[D];
        Arrays.setAll(smoothing, j -> SMOOTHING * spread(samples, j));
        return new BinnedTemplate(amplitude, phase, jacobian, logWeights, smoothing);
    }

    /**
     * The logarithm of a binary's amplitude at a fixed distance, over its template's, up to a constant. The inspiral
     * has A(f) = M^(5/6) f^(-7/6) for a chirp mass M, and the merger is never much above that.
     */
    private double logLoudness(double[] amplitude, double[] parameters) {
        if (!hasMasses) {
            return 0;
        }
        double most = Double.MIN_NORMAL;
        for (int b = 0; b < amplitude.length; b++) {
            most = Math.max(most, amplitude[b] * inspiral[b]);
        }
        return 5.0 / 6 * Math.log(chirpMass(parameters)) - Math.log(most);
    }

    /** NaN if the model's parameters do not give it. */
    private double chirpMass(double[] parameters) {
        int first = model.parameters().names().indexOf("mass1");
        int second = model.parameters().names().indexOf("mass2");
        return first < 0 || second < 0
                ? Double.NaN
                : Math.pow(parameters[first] * parameters[second], 0.6)
                        / Math.pow(parameters[first] + parameters[second], 0.2);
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
