package org.tpopt.scan.dsp;

import java.util.function.IntPredicate;

/** Searches in what is sorted. */
public final class Bisection {
    private Bisection() {}

    /** The first index under {@code count} that passes a test, or else {@code count}. All later ones must pass it too. */
    public static int first(int count, IntPredicate passes) {
        int low = 0;
        for (int high = count; low < high; ) {
            int middle = (low + high) >>> 1;
            if (passes.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
