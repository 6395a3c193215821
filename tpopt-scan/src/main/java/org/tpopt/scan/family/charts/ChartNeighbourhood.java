package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.tpopt.api.Matrix;
import org.tpopt.scan.dsp.Cholesky;
import org.tpopt.scan.dsp.Weights;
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

    /** A Gaussian this many standard deviations away keeps e^-18 of its weight. */
    private static final double FAR_SIGMAS = 6;

    private final int template;
    private final double sharpness;
    private final List<Projection> charts = new ArrayList<>();

    /** Of each sample of those charts in turn. */
    private final Weights weights;

    /** The template, as one part of a chart's prior sees it. In units u of the smoothing h, the mixture's precision is I + b h G h. */
    private final class Projection {
        private final int index;
        private final BinnedChart chart;
        private final BinnedChart.Gaussians part;
        private final Matrix samples;
        private final double[] smoothing;
        private final PhaseMetric metric;

        /** The template's phase, less the chart's at its centre. */
        private final double[] offset;

        private final double constant;
        private final double[] gradient;
        private final double[][] gram;
        private final Cholesky precision;

        Projection(
                ChartOverlap overlap, BinnedChart.Gaussians part, double[] offset, double constant, double[] gradient) {
            chart = overlap.chart;
            index = overlap.index;
            this.part = part;
            samples = part.centres();
            smoothing = part.smoothing();
            metric = overlap.metric;
            this.offset = offset;
            this.constant = constant;
            this.gradient = gradient;
            gram = overlap.gram();
            double[][] matrix = new double[D][D];
            for (int j = 0; j < D; j++) {
                for (int i = 0; i < D; i++) {
                    matrix[j][i] = (i == j ? 1 : 0) + sharpness * smoothing[j] * gram[j][i] * smoothing[i];
                }
            }
            precision = Cholesky.of(matrix);
        }

        private double quadratic(float[] x) {
            double quadratic = constant;
            for (int j = 0; j < D; j++) {
                quadratic -= (gradient[j] + slope(x, j)) * x[j];
            }
            return quadratic;
        }

        /** Element j of g - Gx. */
        private double slope(float[] x, int j) {
            double slope = gradient[j];
            for (int i = 0; i < D; i++) {
                slope -= gram[j][i] * x[i];
            }
            return slope;
        }

        /** The inverse of L times b h v, where L L' is the precision. That of g - Gx pulls a Gaussian at x toward the template. */
        private double[] pull(double[] v) {
            double[] pull = new double[D];
            for (int j = 0; j < D; j++) {
                pull[j] = sharpness * smoothing[j] * v[j];
            }
            precision.solve(pull);
            return pull;
        }

        /** A Gaussian at x keeps exp((|pull|^2 - b Q) / 2) / det L of its weight. That exponent is a quadratic in x. */
        void writeLogMasses(double logScale, double[] logMasses, int first) {
            double[] atCentre = pull(gradient);
            double[][] pulls = {pull(gram[0]), pull(gram[1]), pull(gram[2]), pull(gram[3])};
            double shared =
                    logScale - precision.logDeterminant() + (dot(atCentre, atCentre) - sharpness * constant) / 2;
            double[] linear = new double[D];
            double[] square = new double[D * D];
            for (int j = 0; j < D; j++) {
                linear[j] = sharpness * gradient[j] - dot(atCentre, pulls[j]);
                for (int i = 0; i < D; i++) {
                    square[j * D + i] = (dot(pulls[j], pulls[i]) - sharpness * gram[j][i]) / 2;
                }
            }
            double[] logWeights = part.logWeights();
            float[] x = samples.data();
            for (int i = 0, at = 0; i < logWeights.length; i++, at += samples.columns()) {
                double logMass = logWeights[i] + shared;
                for (int j = 0; j < D; j++) {
                    logMass += x[at + j]
                            * (linear[j]
                                    + square[j * D] * x[at]
                                    + square[j * D + 1] * x[at + 1]
                                    + square[j * D + 2] * x[at + 2]
                                    + square[j * D + 3] * x[at + 3]);
                }
                logMasses[first + i] = logMass;
            }
        }

        private static double dot(double[] a, double[] b) {
            return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
        }

        CommonTemplate draw(int sample, double logShare, SplittableRandom random) {
            float[] from = samples.row(sample);
            double[] step = pull(new double[] {slope(from, 0), slope(from, 1), slope(from, 2), slope(from, 3)});
            Arrays.setAll(step, j -> step[j] + random.nextGaussian());
            precision.solveTransposed(step);
            float[] x = new float[D];
            for (int j = 0; j < D; j++) {
                x[j] = (float) (from[j] + smoothing[j] * step[j]);
            }
            TemplatePoint point = new TemplatePoint(index, chart.withHarmonics(x, part.samples()[sample], random));
            double[] ratio = chart.phase(point);
            double[] centre = chart.centrePhase();
            for (int b = 0; b < ratio.length; b++) {
                ratio[b] -= centre[b] + offset[b];
            }
            double logWeight = Math.min(logPrior(), logShare + sharpness * quadratic(x) / 2);
            return new CommonTemplate(point, metric.advance(ratio), logWeight);
        }
    }

    /** Takes the overlaps of the centre's chart. */
    ChartNeighbourhood(Prior prior, List<ChartOverlap> overlaps, TemplatePoint centre, double sharpness) {
        template = centre.template();
        this.sharpness = sharpness;
        double[] phase = prior.binned().phase(centre);
        overlaps.forEach(overlap -> project(overlap, phase));
        double[] logMasses = new double
                [charts.stream().mapToInt(chart -> chart.samples.rows()).sum()];
        int first = 0;
        for (Projection chart : charts) {
            chart.writeLogMasses(prior.logScales()[chart.index], logMasses, first);
            first += chart.samples.rows();
        }
        weights = Weights.ofLogarithms(logMasses);
    }

    /** Adds a chart, unless all of it is far from the template, which has this phase. */
    private void project(ChartOverlap overlap, double[] phase) {
        double[] centre = overlap.chart.centrePhase();
        double[] offset = new double[phase.length];
        for (int b = 0; b < offset.length; b++) {
            offset[b] = phase[b] - centre[b];
        }
        double[] rest = overlap.metric.project(offset);
        double squaredDistance = overlap.metric.dot(rest, rest);
        double[] gradient = overlap.metric.dots(rest, overlap.chart.jacobian());
        for (BinnedChart.Gaussians part : overlap.chart.prior()) {
            if (overlap.index == template
                    || !isFar(overlap.chart, part.smoothing(), Math.sqrt(squaredDistance), gradient)) {
                charts.add(new Projection(overlap, part, offset, squaredDistance - 2 * overlap.logMatch, gradient));
            }
        }
    }

    /**
     * Along the line from the chart's centre to the template, a point x has gone g'x / distance. What is left of that line
     * bounds Q from below, and so the mass of any Gaussian in the chart from above.
     */
    private boolean isFar(BinnedChart chart, double[] smoothing, double distance, double[] gradient) {
        double left = distance;
        double variance = 1 / sharpness;
        for (int j = 0; j < D; j++) {
            double along = gradient[j] / distance;
            left -= Math.max(
                    along * chart.bounds().get(0, j), along * chart.bounds().get(1, j));
            variance += along * along * smoothing[j] * smoothing[j];
        }
        return left > FAR_SIGMAS * Math.sqrt(variance);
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
