package org.tpopt.scan.family.charts;

import org.tpopt.api.Matrix;

/**
 * A part of a family in which the unwrapped phase is linear in a few coordinates x. The template at x is
 *
 * <pre>H(f) = A(f) exp(i (phase(f) + sum_k x_k J_k(f)))</pre>
 *
 * with its peak at time 0. The coordinates come from the embedding, so that two templates mismatch by about half their
 * squared distance. Curves are given on the model's {@link FrequencyGrid}.
 *
 * @param jacobian a row J_k for each coordinate
 * @param bounds two rows: the least and the greatest of each coordinate
 * @param anchors a row of coordinates for each template that is correlated everywhere
 * @param screenTop the hertz up to which the anchors are correlated
 * @param samples a row for each of some examples: its coordinates, then its physical parameters
 * @param examples how many examples the samples stand for, each counted by its weight in the prior
 * @param harmonics those beside H, which is then the dominant one
 */
record PhaseChart(
        float[] amplitude,
        float[] phase,
        Matrix jacobian,
        Matrix bounds,
        Matrix anchors,
        float screenTop,
        Matrix samples,
        float examples,
        ChartHarmonics harmonics) {
    /**
     * The coordinates of every chart. Aligned-spin binaries need three; those that a chart does not need are 0. The
     * loops of the descent and of its filters are written out for four.
     */
    static final int DIMENSION = 4;

    /** An amplitude under this share of the largest carries no SNR, and its phase may be anything. */
    private static final float NEGLIGIBLE_SHARE = 2e-3f;

    /** The phase of the template at x. */
    float[] phaseAt(float[] x) {
        float[] sum = new float[phase.length];
        for (int k = 0; k < sum.length; k++) {
            double offset = 0;
            for (int j = 0; j < DIMENSION; j++) {
                offset += x[j] * jacobian.get(j, k);
            }
            sum[k] = (float) (phase[k] + offset);
        }
        return sum;
    }

    /** The nearest point to x within the bounds. */
    float[] within(float[] x) {
        float[] within = new float[DIMENSION];
        for (int j = 0; j < DIMENSION; j++) {
            within[j] = Math.max(bounds.get(0, j), Math.min(bounds.get(1, j), x[j]));
        }
        return within;
    }

    /** How many of the grid's frequencies, from the lowest, an amplitude reaches. */
    static int reach(float[] amplitude) {
        float largest = 0;
        int count = 0;
        for (int k = 0; k < amplitude.length; k++) {
            largest = Math.max(largest, amplitude[k]);
            count = amplitude[k] > NEGLIGIBLE_SHARE * largest ? k + 1 : count;
        }
        return count;
    }
}
