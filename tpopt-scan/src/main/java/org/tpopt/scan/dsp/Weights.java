package org.tpopt.scan.dsp;

import java.util.Arrays;

/**
 * The terms of a sum, which were given as logarithms.
 *
 * @param shares each term over the sum
 */
public record Weights(double[] shares, double logSum) {
    /** A term this far under the largest, in logarithm, counts as 0. */
    private static final double NEGLIGIBLE_LOG_SHARE = -16;

    /** The shares may add up to a hair under 1, but to more than this. */
    private static final double NEARLY_ONE = 1 - 1e-9;

    /** Takes at least one finite logarithm. */
    public static Weights ofLogarithms(double[] logarithms) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double logarithm : logarithms) {
            largest = Math.max(largest, logarithm);
        }
        double[] shares = new double[logarithms.length];
        double sum = 0;
        for (int i = 0; i < shares.length; i++) {
            shares[i] = logarithms[i] - largest > NEGLIGIBLE_LOG_SHARE ? Math.exp(logarithms[i] - largest) : 0;
            sum += shares[i];
        }
        for (int i = 0; i < shares.length; i++) {
            shares[i] /= sum;
        }
        return new Weights(shares, largest + Math.log(sum));
    }

    /** Rising indices, each as often as its share asks: systematic resampling, whose one random number is in [0, 1). */
    public int[] draw(int count, double random) {
        int[] drawn = new int[count];
        double passed = 0;
        for (int i = 0, next = 0; next < count; i++) {
            passed += shares[i];
            while (next < count && (next + random) / count * NEARLY_ONE < passed) {
                drawn[next++] = i;
            }
        }
        return drawn;
    }

    /** Kish's: the count of equal terms whose mean would vary as much. */
    public double effectiveCount() {
        return 1 / Arrays.stream(shares).map(share -> share * share).sum();
    }

    /** For many draws that are made one by one. */
    public RunningSums runningSums() {
        double[] sums = shares.clone();
        for (int i = 1; i < sums.length; i++) {
            sums[i] += sums[i - 1];
        }
        return new RunningSums(sums);
    }

    /** The sums of the shares up to each term. */
    public record RunningSums(double[] sums) {
        public double share(int index) {
            return sums[index] - (index == 0 ? 0 : sums[index - 1]);
        }

        /** The index that {@link Weights#draw} gives for a count of one. */
        public int draw(double random) {
            return Bisection.first(sums.length, i -> random * NEARLY_ONE < sums[i]);
        }
    }

    /** log(1 + exp(x)), without overflow. */
    public static double logOnePlusExp(double x) {
        return Math.max(0, x) + Math.log1p(Math.exp(-Math.abs(x)));
    }
}
