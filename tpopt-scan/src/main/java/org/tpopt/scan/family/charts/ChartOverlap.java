package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.Prior;

/**
 * What the mismatch between the members of one chart and those of another depends on besides their phases: the product of
 * the two amplitudes, in some noise. For one thread.
 */
final class ChartOverlap {
    /** The other chart, and its place in the family. */
    final BinnedChart chart;

    final int index;
    final PhaseMetric metric;

    /** The logarithm of the match of the two amplitudes. */
    final double logMatch;

    private double @Nullable [][] gram;

    private ChartOverlap(BinnedChart chart, int index, PhaseMetric metric, double logMatch) {
        this.chart = chart;
        this.index = index;
        this.metric = metric;
        this.logMatch = logMatch;
    }

    /** Of one chart with each that it may match, itself included. */
    static List<ChartOverlap> all(Prior prior, int template) {
        BinnedFamily family = prior.binned();
        double[] noise = prior.inverseNoise();
        double[] amplitude = family.templates.get(template).amplitude();
        double sigma = Math.sqrt(CoarseBins.sigmaSquared(amplitude, noise));
        List<ChartOverlap> overlaps = new ArrayList<>();
        for (int index = 0; index < family.templates.size(); index++) {
            if (!family.model.mayMatch(template, index)) {
                continue;
            }
            BinnedChart chart = (BinnedChart) family.templates.get(index);
            double[] other = chart.amplitude();
            double[] powers = new double[noise.length];
            double sum = 0;
            for (int b = 0; b < powers.length; b++) {
                powers[b] = amplitude[b] * other[b] * noise[b];
                sum += powers[b];
            }
            if (sum > 0) {
                double scale = 1 / sum;
                for (int b = 0; b < powers.length; b++) {
                    powers[b] *= scale;
                }
                double match = sum / sigma / Math.sqrt(CoarseBins.sigmaSquared(other, noise));
                overlaps.add(
                        new ChartOverlap(chart, index, new PhaseMetric(family.bins.grid, powers), Math.log(match)));
            }
        }
        return overlaps;
    }

    /** The metric in the other chart's coordinates. Most charts are too far to need it. */
    double[][] gram() {
        if (gram == null) {
            gram = metric.gram(chart.jacobian());
        }
        return gram;
    }
}
