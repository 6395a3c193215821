package org.tpopt.signals.seismic;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.tpopt.api.Recording;

/**
 * Records of one channel that lie, with no gap, within half a sample of one clock. They are decoded as they are read.
 * Where records overlap and disagree, nothing tells which is right, so those samples are missing.
 */
final class SeedTrace implements Recording {
    private final SeedFile file;
    private final SeedHeader firstRecord;
    /** Each begins no earlier, and ends later, than the one before. */
    private final List<RecordRun> runs = new ArrayList<>();
    /** Disjoint spans of samples: the end of each, under its start. */
    private final NavigableMap<Long, Long> disputed = new TreeMap<>();

    private long length;

    SeedTrace(SeedFile file, RecordRun first) throws IOException {
        this.file = file;
        firstRecord = file.header(first.place());
        runs.add(first);
        length = first.count();
    }

    /** Adds a run that begins no earlier than any so far; false if it follows a gap, or its clock has drifted away. */
    boolean extend(RecordRun run) throws IOException {
        long position = position(run);
        RecordRun last = runs.get(runs.size() - 1);
        boolean adjoins = Math.abs(run.samplesAfter(last.micros(), rate()) - last.count()) < 0.5;
        if (position > length || (adjoins && position < length)) {
            return false;
        }
        if (position < length) {
            compare(run, position, (int) Math.min(run.count(), length - position));
        }
        if (position + run.count() > length) {
            runs.add(run);
            length = position + run.count();
        }
        return true;
    }

    private void compare(RecordRun run, long position, int shared) throws IOException {
        double[] known = new double[shared];
        double[] again = new double[run.count()];
        decode(position, shared, known, 0);
        file.decode(run.place(), run.count(), again, 0);
        int from = Arrays.mismatch(known, 0, shared, again, 0, shared);
        if (from < 0) {
            return;
        }
        int to = shared;
        while (Double.compare(known[to - 1], again[to - 1]) == 0) {
            to--;
        }
        long start = position + from;
        long end = position + to;
        for (Map.Entry<Long, Long> met = disputed.floorEntry(end);
                met != null && met.getValue() >= start;
                met = disputed.floorEntry(end)) {
            start = Math.min(start, met.getKey());
            end = Math.max(end, met.getValue());
            disputed.remove(met.getKey());
        }
        disputed.put(start, end);
    }

    /** The time for which overlapping records disagree. */
    double disputedSeconds() {
        return disputed.entrySet().stream()
                        .mapToDouble(span -> (double) (span.getValue() - span.getKey()))
                        .sum()
                / rate();
    }

    @Override
    public String detector() {
        return firstRecord.channel();
    }

    @Override
    public boolean dated() {
        return true;
    }

    @Override
    public double start() {
        return (double) firstRecord.micros() / SeismicSource.MICROS;
    }

    @Override
    public double rate() {
        return firstRecord.rate();
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        Objects.checkFromIndexSize(first, count, length);
        decode(first, count, into, offset);
        for (Map.Entry<Long, Long> span :
                disputed.headMap(first + count, false).descendingMap().entrySet()) {
            if (span.getValue() <= first) {
                break;
            }
            int from = (int) Math.max(0, span.getKey() - first);
            Arrays.fill(into, offset + from, offset + (int) Math.min(count, span.getValue() - first), Double.NaN);
        }
    }

    private void decode(long first, int count, double[] into, int offset) throws IOException {
        int done = 0;
        for (int index = firstEndingAfter(first); done < count; index++) {
            RecordRun run = runs.get(index);
            int skipped = (int) (first + done - position(run));
            int taken = Math.min(run.count() - skipped, count - done);
            if (taken == run.count()) {
                file.decode(run.place(), taken, into, offset + done);
            } else {
                double[] whole = new double[run.count()];
                file.decode(run.place(), whole.length, whole, 0);
                System.arraycopy(whole, skipped, into, offset + done, taken);
            }
            done += taken;
        }
    }

    private int firstEndingAfter(long sample) {
        int low = 0;
        int high = runs.size() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (position(runs.get(middle)) + runs.get(middle).count() > sample) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private long position(RecordRun run) {
        return Math.round(run.samplesAfter(firstRecord.micros(), rate()));
    }

    @Override
    public void close() {}
}
