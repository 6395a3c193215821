package org.tpopt.signals.quality;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.tpopt.api.Recording;

/** Intervals of time in seconds, each with its start and without its end. */
public final class FlaggedTimes {
    /** A few times the rounding of a GPS time in a double. */
    private static final double TOUCHING = 1e-6;

    private final NavigableMap<Double, Double> endByStart = new TreeMap<>();

    /** A time or a duration as users write it: with no exponent, and a fraction only if it has one. */
    public static String plain(double seconds) {
        return BigDecimal.valueOf(seconds)
                .setScale(4, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** Adds an interval that is later than all so far, unless it is empty. */
    void add(double start, double end) {
        if (!(end - start > TOUCHING)) {
            return;
        }
        Map.Entry<Double, Double> last = endByStart.lastEntry();
        endByStart.put(last != null && start <= last.getValue() + TOUCHING ? last.getKey() : start, end);
    }

    boolean isEmpty() {
        return endByStart.isEmpty();
    }

    /** These times, less all of some others. */
    FlaggedTimes without(List<FlaggedTimes> others) {
        FlaggedTimes rest = this;
        for (FlaggedTimes other : others) {
            rest = rest.without(other);
        }
        return rest;
    }

    private FlaggedTimes without(FlaggedTimes other) {
        FlaggedTimes rest = new FlaggedTimes();
        endByStart.forEach((start, end) -> {
            double from = start;
            for (Map.Entry<Double, Double> cut : other.around(start, end).entrySet()) {
                rest.add(from, cut.getKey());
                from = Math.max(from, cut.getValue());
            }
            rest.add(from, end);
        });
        return rest;
    }

    /** The intervals that start between two times, and the one before them, which may reach in. */
    private Map<Double, Double> around(double start, double end) {
        Double before = endByStart.floorKey(start);
        return endByStart.subMap(before == null ? start : before, end);
    }

    double seconds() {
        return endByStart.entrySet().stream()
                .mapToDouble(interval -> interval.getValue() - interval.getKey())
                .sum();
    }

    List<String> inWords() {
        return endByStart.entrySet().stream()
                .map(interval -> plain(interval.getKey()) + " to " + plain(interval.getValue()))
                .toList();
    }

    /** Sets to NaN the flagged ones among {@code count} samples that were read from sample {@code first}. */
    void blank(Recording recording, long first, int count, double[] into, int offset) {
        double time = recording.start() + (double) first / recording.rate();
        around(time, time + count / recording.rate())
                .forEach((start, end) -> Arrays.fill(
                        into,
                        offset + place(start, recording, first, count),
                        offset + place(end, recording, first, count),
                        Double.NaN));
    }

    private static int place(double time, Recording recording, long first, int count) {
        double sample = Math.rint((time - recording.start()) * recording.rate());
        return (int) Math.max(0, Math.min(count, sample - (double) first));
    }
}
