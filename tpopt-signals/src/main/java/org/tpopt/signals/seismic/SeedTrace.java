package org.tpopt.signals.seismic;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.tpopt.api.Recording;

/** Records of one channel that lie, with no gap, within half a sample of one clock. They are decoded as they are read. */
final class SeedTrace implements Recording {
    private final SeedFile file;
    private final SeedHeader firstRecord;
    /** Each begins no earlier, and ends later, than the one before. */
    private final List<RecordRun> runs = new ArrayList<>();

    private long length;

    SeedTrace(SeedFile file, RecordRun first) throws IOException {
        this.file = file;
        firstRecord = file.header(first.place());
        runs.add(first);
        length = first.count();
    }

    /** Adds a run that begins no earlier than any so far; false if it follows a gap, has drifted, or contradicts samples that are here. */
    boolean extend(RecordRun run) throws IOException {
        long position = position(run);
        RecordRun last = runs.get(runs.size() - 1);
        boolean adjoins = Math.abs(run.samplesAfter(last.micros(), rate()) - last.count()) < 0.5;
        if (position > length || (adjoins && position < length)) {
            return false;
        }
        if (position < length && !repeats(run, position, (int) Math.min(run.count(), length - position))) {
            return false;
        }
        if (position + run.count() > length) {
            runs.add(run);
            length = position + run.count();
        }
        return true;
    }

    private boolean repeats(RecordRun run, long position, int shared) throws IOException {
        double[] known = new double[shared];
        double[] again = new double[run.count()];
        read(position, shared, known, 0);
        file.decode(run.place(), run.count(), again, 0);
        return Arrays.equals(known, 0, shared, again, 0, shared);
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
