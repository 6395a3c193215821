package org.tpopt.signals.quality;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.tpopt.api.Recording;

/** A slow series of whole numbers, each bit of which is a flag. It seldom changes, so it is held as runs. */
public final class BitMask {
    private static final int ENTRIES_PER_READ = 4096;

    private record MaskRun(double start, double end, long entry) {}

    private final MaskLayout layout;
    private final List<String> names;
    private final List<MaskRun> runs = new ArrayList<>();

    /**
     * Reads a mask.
     *
     * @param names the bits' names from the lowest; if none are given, those of the layout hold
     * @param stretches the entries, in order of time
     */
    public BitMask(MaskLayout layout, List<String> names, List<? extends Recording> stretches) throws IOException {
        this.layout = layout;
        this.names = names.stream().allMatch(String::isEmpty) ? layout.names() : names;
        for (Recording stretch : stretches) {
            addRuns(stretch);
        }
    }

    private void addRuns(Recording stretch) throws IOException {
        double[] entries = new double[(int) Math.min(ENTRIES_PER_READ, stretch.length())];
        for (long first = 0; first < stretch.length(); first += entries.length) {
            int count = (int) Math.min(entries.length, stretch.length() - first);
            stretch.read(first, count, entries, 0);
            double start = stretch.start() + (double) first / stretch.rate();
            for (int i = 1; i <= count; i++) {
                // A missing entry is NaN, which becomes 0: no flag passes.
                long entry = (long) entries[i - 1];
                if (i == count || (long) entries[i] != entry) {
                    double end = stretch.start() + (double) (first + i) / stretch.rate();
                    runs.add(new MaskRun(start, end, entry));
                    start = end;
                }
            }
        }
    }

    List<String> names() {
        return names;
    }

    String usualFlags() {
        return layout.usualFlags();
    }

    /** The bits whose names pass a test. */
    long bits(Predicate<String> named) {
        long bits = 0;
        for (int bit = 0; bit < names.size(); bit++) {
            bits |= named.test(names.get(bit)) ? 1L << bit : 0;
        }
        return bits;
    }

    /** The times of the entries that pass a test. */
    FlaggedTimes where(LongPredicate test) {
        FlaggedTimes times = new FlaggedTimes();
        runs.stream().filter(run -> test.test(run.entry())).forEach(run -> times.add(run.start(), run.end()));
        return times;
    }
}
