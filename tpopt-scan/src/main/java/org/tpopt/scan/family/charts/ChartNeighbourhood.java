package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.tpopt.api.Matrix;
import org.tpopt.scan.dsp.Cholesky;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Neighbourhood;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.TemplatePoint;

/**
 * The points of every chart that are like one template. In a chart, twice the mismatch is about the quadratic
 *
 * <pre>Q(x) = q - 2 g'x + x'Gx</pre>
 *
 * and the prior is a Gaussian around each sample. The prior times exp(-b Q / 2) is then a mixture of Gaussians too,
 * whose mass has a closed form, and from which points are drawn with the importance weight exp(b Q / 2).
 *
 * <p>That weight has no bound, while noise gives even a distant template some likelihood. A rare far draw would then make
 * a quiet candidate look like a signal in all its slides. So no draw stands for more than the whole mixture's mass.
 */
final class ChartNeighbourhood implements Neighbourhood {
    private static final int D = PhaseChart.DIMENSION;

    private final BinnedFamily family;
    private final double sharpness;
    private final List<Projection> charts = new ArrayList<>();

    /** Of each sample of those charts in turn. */
    private final Weights weights;

    /** The template, as one chart sees it. In units u of the smoothing h, the mixture's precision is I + b h G h. */
    private final class Projection {
        private final int index;
        private final BinnedChart chart;
        private final Matrix samples;
        private final double[] smoothing;
        private final PhaseMetric metric;

        /** The chart's phase at its centre, less the template's. */
        private final double[] offset;

        private final double constant;
        private final double[] gradient = new double[D];
        private final double[][] gram;
        private final Cholesky precision;

        Projection(int index, double[] powers, double amplitudeMatch, double[] phase) {
            chart = (BinnedChart) family.templates.get(index);
            this.index = index;
            samples = chart.samples();
            smoothing = chart.smoothing();
            metric = new PhaseMetric(family.bins.grid, powers);
            offset = new double[phase.length];
            Arrays.setAll(offset, b -> chart.centrePhase()[b] - phase[b]);
            double[] rest = metric.project(offset);
            double[][] slopes = metric.project(chart.jacobian());
            constant = metric.dot(rest, rest) - 2 * Math.log(amplitudeMatch);
            Arrays.setAll(gradient, j -> -metric.dot(rest, slopes[j]));
            gram = metric.gram(slopes);
            double[][] matrix = new double[D][D];
            for (int j = 0; j < D; j++) {
                for (int i = 0; i < D; i++) {
                    matrix[j][i] = (i == j ? 1 : 0) + sharpness * smoothing[j] * gram[j][i] * smoothing[i];
                }
            }
            precision = Cholesky.of(matrix);
        }

        /**
         * Returns Q at the point that starts at {@code at}, and leaves its pull: the inverse of L times b h (g - Gx).
         */
        double quadratic(float[] x, int at, double[] pull) {
            double quadratic = constant;
            for (int j = 0; j < D; j++) {
                double slope = gradient[j];
                for (int i = 0; i < D; i++) {
                    slope -= gram[j][i] * x[at + i];
                }
                quadratic -= (gradient[j] + slope) * x[at + j];
                pull[j] = sharpness * smoothing[j] * slope;
            }
            precision.solve(pull);
            return quadratic;
        }

        void addLogMasses(double logScale, DoubleStream.Builder logMasses) {
            double[] logWeights = chart.logWeights();
            double shared = logScale - precision.logDeterminant();
            double[] pull = new double[D];
            for (int i = 0; i < logWeights.length; i++) {
                double exponent = -sharpness * quadratic(samples.data(), i * samples.columns(), pull);
                for (double part : pull) {
                    exponent += part * part;
                }
                logMasses.add(logWeights[i] + shared + exponent / 2);
            }
        }

        CommonTemplate draw(int sample, double logShare, SplittableRandom random) {
            double[] step = new double[D];
            quadratic(samples.data(), sample * samples.columns(), step);
            Arrays.setAll(step, j -> step[j] + random.nextGaussian());
            precision.solveTransposed(step);
            float[] x = new float[D];
            for (int j = 0; j < D; j++) {
                x[j] = (float) (samples.get(sample, j) + smoothing[j] * step[j]);
            }
            TemplatePoint point = new TemplatePoint(index, x);
            double[] ratio = chart.phase(point);
            double[] centre = chart.centrePhase();
            Arrays.setAll(ratio, b -> ratio[b] - centre[b] + offset[b]);
            double logWeight = Math.min(logPrior(), logShare + sharpness * quadratic(x, 0, step) / 2);
            return new CommonTemplate(point, metric.advance(ratio), logWeight);
        }
    }

    ChartNeighbourhood(Prior prior, TemplatePoint centre, double sharpness) {
        family = prior.binned();
        this.sharpness = sharpness;
        double[] noise = prior.inverseNoise();
        double[] amplitude = family.templates.get(centre.template()).amplitude();
        double[] phase = family.phase(centre);
        double own = CoarseBins.sigmaSquared(amplitude, noise);
        DoubleStream.Builder logMasses = DoubleStream.builder();
        for (int c = 0; c < family.templates.size(); c++) {
            if (family.model.mayMatch(centre.template(), c)) {
                double[] other = family.templates.get(c).amplitude();
                double[] powers = new double[noise.length];
                Arrays.setAll(powers, b -> amplitude[b] * other[b] * noise[b]);
                double overlap = Arrays.stream(powers).sum();
                if (overlap > 0) {
                    Arrays.setAll(powers, b -> powers[b] / overlap);
                    double match = overlap / Math.sqrt(own) / Math.sqrt(CoarseBins.sigmaSquared(other, noise));
                    Projection chart = new Projection(c, powers, match, phase);
                    chart.addLogMasses(prior.logScales()[c], logMasses);
                    charts.add(chart);
                }
            }
        }
        weights = Weights.ofLogarithms(logMasses.build().toArray());
    }

    @Override
    public double logPrior() {
        return weights.logSum();
    }

    @Override
    public List<CommonTemplate> draw(int count, SplittableRandom random) {
        List<CommonTemplate> drawn = new ArrayList<>();
        int chart = 0;
        int first = 0;
        for (int sample : weights.draw(count, random.nextDouble())) {
            while (sample >= first + charts.get(chart).samples.rows()) {
                first += charts.get(chart++).samples.rows();
            }
            drawn.add(charts.get(chart).draw(sample - first, logPrior() - Math.log(count), random));
        }
        return drawn;
    }
}
