package org.tpopt.scan.dsp;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Order statistics. */
public final class Quantiles {
    private Quantiles() {}

    /** The value below which {@code fraction} of the values lie, without interpolation. */
    public static double of(double[] values, double fraction) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[(int) Math.round(fraction * (sorted.length - 1))];
    }

    /** The first index at which the running sum of {@code weights} reaches {@code fraction} of their total. */
    public static int index(double[] weights, double fraction) {
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i];
            if (sum >= fraction * total) {
                return i;
            }
        }
        return weights.length - 1;
    }

    /** The index of the first value that is at least {@code least}. */
    public static int firstFrom(double[] sorted, double least) {
        int at = Arrays.binarySearch(sorted, least);
        at = at < 0 ? -at - 1 : at;
        while (at > 0 && sorted[at - 1] >= least) {
            at--;
        }
        return at;
    }

    /** The value of the given rank, from 0, among the first {@code count}, which it reorders. Hoare's selection. */
    public static double select(double[] values, int count, int rank) {
        int low = 0;
        int high = count - 1;
        while (low < high) {
            double pivot = values[rank];
            int i = low;
            int j = high;
            while (i <= j) {
                while (values[i] < pivot) {
                    i++;
                }
                while (values[j] > pivot) {
                    j--;
                }
                if (i <= j) {
                    double held = values[i];
                    values[i++] = values[j];
                    values[j--] = held;
                }
            }
            if (j < rank) {
                low = i;
            }
            if (rank < i) {
                high = j;
            }
        }
        return values[rank];
    }

    /** The first of the indices from {@code from} up to {@code to} that has the largest value. */
    public static int argMax(int from, int to, IntToDoubleFunction value) {
        int best = from;
        for (int i = from + 1; i < to; i++) {
            best = value.applyAsDouble(i) > value.applyAsDouble(best) ? i : best;
        }
        return best;
    }
}
