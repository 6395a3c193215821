package org.tpopt.scan.dsp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Keeps one of each group of things that are close in time. */
public final class Clusters {
    private Clusters() {}

    /** In order of time, the items that nothing within {@code window} outranks. Of equals, the earlier stays. */
    public static <T> List<T> loudest(
            List<T> items, ToDoubleFunction<T> time, ToDoubleFunction<T> rank, double window) {
        List<T> sorted = new ArrayList<>(items);
        sorted.sort(Comparator.comparingDouble(time));
        double[] times = sorted.stream().mapToDouble(time).toArray();
        double[] ranks = sorted.stream().mapToDouble(rank).toArray();
        List<T> kept = new ArrayList<>();
        for (int i = 0; i < times.length; i++) {
            if (isLoudest(times, ranks, i, window)) {
                kept.add(sorted.get(i));
            }
        }
        return kept;
    }

    private static boolean isLoudest(double[] times, double[] ranks, int i, double window) {
        for (int j = i - 1; j >= 0 && times[i] - times[j] <= window; j--) {
            if (ranks[j] >= ranks[i]) {
                return false;
            }
        }
        for (int j = i + 1; j < times.length && times[j] - times[i] <= window; j++) {
            if (ranks[j] > ranks[i]) {
                return false;
            }
        }
        return true;
    }
}
