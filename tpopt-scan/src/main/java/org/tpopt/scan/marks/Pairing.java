package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.tpopt.api.Mark;
import org.tpopt.scan.dsp.Quantiles;

/** Pairs the items of two lists that are the same signal: each with the nearest in time, and those of one label first. */
final class Pairing {
    private record TimePair(int one, int other, boolean unlike, double seconds) {}

    private Pairing() {}

    /** For each of the first list, its place in the second, which must be in order of time; -1 if none is within the tolerance. */
    static int[] of(List<Mark> ones, List<Mark> others, double tolerance) {
        double[] times = others.stream().mapToDouble(Mark::time).toArray();
        List<TimePair> pairs = new ArrayList<>();
        for (int i = 0; i < ones.size(); i++) {
            Mark one = ones.get(i);
            for (int j = Quantiles.firstFrom(times, one.time() - tolerance);
                    j < times.length && times[j] <= one.time() + tolerance;
                    j++) {
                pairs.add(new TimePair(
                        i, j, !one.label().equals(others.get(j).label()), Math.abs(times[j] - one.time())));
            }
        }
        pairs.sort(Comparator.comparing(TimePair::unlike).thenComparingDouble(TimePair::seconds));
        int[] partners = new int[ones.size()];
        Arrays.fill(partners, -1);
        BitSet taken = new BitSet();
        for (TimePair pair : pairs) {
            if (partners[pair.one] < 0 && !taken.get(pair.other)) {
                partners[pair.one] = pair.other;
                taken.set(pair.other);
            }
        }
        return partners;
    }
}
