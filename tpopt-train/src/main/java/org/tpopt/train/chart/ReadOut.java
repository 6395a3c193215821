package org.tpopt.train.chart;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.train.common.KMeans;

/**
 * Fits the points of a last chart. The exact likelihood ratio of its measurements is a sum over every anchor; this
 * replaces it with a sum over a few points that agrees with it on the samples that arrive.
 */
final class ReadOut {
    /** An anchor that explains less than this many samples in all is left out. */
    private static final double IRRELEVANT = 1e-3;

    private static final int ITERATIONS = 6;

    private final Anchors anchors;
    private final float variance;
    private final Compute compute;
    private final Arithmetic arithmetic;

    ReadOut(Anchors anchors, double spread, Compute compute) {
        this.anchors = anchors;
        this.variance = (float) (spread * spread);
        this.compute = compute;
        this.arithmetic = Arithmetic.of(compute);
    }

    /**
     * Fits at most {@code most} points.
     *
     * @param directions the chart's own
     * @param seen K x k: every anchor's noiseless measurements on the path
     * @param arrivals n x k: the measurements of some samples that arrive
     */
    Chart fit(Matrix directions, Matrix seen, Matrix arrivals, int most, SplittableRandom random) {
        int count = seen.rows();
        float[] logShares = new float[count];
        for (int anchor = 0; anchor < count; anchor++) {
            logShares[anchor] = (float) StrictMath.log(anchors.shares()[anchor]);
        }
        float[] exact = new float[arrivals.rows()];
        float[] relevance = new float[count];
        float[] terms = logLikelihoods(seen, arrivals);
        for (int sample = 0; sample < exact.length; sample++) {
            int at = sample * count;
            arithmetic.addScaled(1, logShares, 0, terms, at, count);
            float peak = terms[at + arithmetic.argmax(terms, at, count)];
            float total = arithmetic.exponentiate(terms, at, count, peak);
            exact[sample] = peak + (float) StrictMath.log(total);
            arithmetic.addScaled(1 / total, terms, at, relevance, 0, count);
        }

        float floor = (float) Math.min(IRRELEVANT, relevance[arithmetic.argmax(relevance, 0, count)]);
        int[] relevant =
                IntStream.range(0, count).filter(a -> relevance[a] >= floor).toArray();
        float[] weights = new float[relevant.length];
        for (int i = 0; i < relevant.length; i++) {
            weights[i] = relevance[relevant[i]];
        }
        KMeans merged = KMeans.fit(seen.select(relevant), weights, most, ITERATIONS, random, compute);
        Matrix points = merged.centres();
        double[] explained = new double[points.rows()];
        int[] leaders = new int[points.rows()];
        for (int i = 0; i < relevant.length; i++) {
            int point = merged.labels()[i];
            if (explained[point] == 0 || weights[i] > relevance[leaders[point]]) {
                leaders[point] = relevant[i];
            }
            explained[point] += weights[i];
        }
        return new Chart(directions, points, offsets(points, arrivals, exact, explained), List.of(), leaders);
    }

    /**
     * Weights each point so that it takes as large a part of the exact ratio, summed over the samples, as the anchors
     * that it replaces did.
     */
    private float[] offsets(Matrix points, Matrix arrivals, float[] exact, double[] explained) {
        int count = points.rows();
        int samples = exact.length;
        float[] terms = Matrix.wrap(samples, count, logLikelihoods(points, arrivals))
                .transpose()
                .data();
        float[] offsets = ChartGrower.nearnessOffsets(points, arithmetic);
        for (int point = 0; point < count; point++) {
            int at = point * samples;
            arithmetic.addScaled(-1, exact, 0, terms, at, samples);
            float peak = terms[at + arithmetic.argmax(terms, at, samples)];
            float total = arithmetic.exponentiate(terms, at, samples, peak);
            offsets[point] += (float) (variance * (StrictMath.log(explained[point] / total) - peak));
        }
        return offsets;
    }

    /** The log-likelihood ratio of each of m signals for each of n samples: n x m. */
    private float[] logLikelihoods(Matrix signals, Matrix arrivals) {
        Matrix scaled = Matrix.zeros(arrivals.rows(), arrivals.columns());
        arithmetic.addScaled(1 / variance, arrivals.data(), 0, scaled.data(), 0, scaled.data().length);
        float[] terms = compute.multiplyTransposed(scaled, signals).data();
        float[] offsets = ChartGrower.nearnessOffsets(signals, arithmetic);
        for (int sample = 0; sample < arrivals.rows(); sample++) {
            arithmetic.addScaled(1 / variance, offsets, 0, terms, sample * offsets.length, offsets.length);
        }
        return terms;
    }
}
