package org.tpopt.signals.seismic;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Indexes the records of one channel at one rate, and joins them into traces. */
final class SeedChannel {
    /** Rates that differ by less than this share are one rate, measured twice. It is libmseed's tolerance. */
    private static final double SAME_RATE = 1e-4;
    /** Longer runs make the index smaller, and a short read slower. */
    private static final int RUN_SAMPLES = 1 << 12;
    /** In samples. A record that is further from its place in a run begins another. */
    private static final double RUN_JITTER = 0.05;

    private final double rate;
    private final List<RecordRun> runs = new ArrayList<>();
    private long nextPlace = -1;

    SeedChannel(double rate) {
        this.rate = rate;
    }

    boolean hasRate(double other) {
        return Math.abs(other - rate) < SAME_RATE * rate;
    }

    void add(SeedHeader header, long place) {
        RecordRun run = new RecordRun(place, header.micros(), header.count());
        if (place == nextPlace) {
            RecordRun last = runs.get(runs.size() - 1);
            if (last.count() < RUN_SAMPLES
                    && Math.abs(run.samplesAfter(last.micros(), rate) - last.count()) < RUN_JITTER) {
                runs.remove(runs.size() - 1);
                run = new RecordRun(last.place(), last.micros(), last.count() + run.count());
            }
        }
        runs.add(run);
        nextPlace = place + header.bytes();
    }

    /** Its traces, in the order of time. */
    List<SeedTrace> traces(SeedFile file) throws IOException {
        runs.sort(Comparator.comparingLong(RecordRun::micros));
        List<SeedTrace> traces = new ArrayList<>();
        for (RecordRun run : runs) {
            if (traces.isEmpty() || !traces.get(traces.size() - 1).extend(run)) {
                traces.add(new SeedTrace(file, run));
            }
        }
        return traces;
    }
}
