package org.tpopt.scan.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tpopt.api.Recording;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;

/**
 * A recording whose samples are checked, as they are read, for two faults of a digitiser. A <em>fill value</em> is a number
 * such as -9999 that a logger writes for a lost sample: it is taken out. <em>Clipping</em> cannot be mended, and is only
 * reported. For one thread.
 */
public final class CheckedRecording extends AlteredRecording {
    /** The samples on each side of a value by whose steps it is judged. */
    private static final int NEIGHBOUR_SAMPLES = 16;

    /** A straight line across so many fill values is as good as the data. More are a gap. */
    private static final int MOST_BRIDGED_SAMPLES = 3;

    /** Data are clipped if at least this many samples have their extreme value, and fewer lie just inside it. */
    private static final int FEWEST_CLIPPED = 4;

    /** The digitiser's levels that count as just inside. Unclipped data have more samples there than at the extreme. */
    private static final int INNER_LEVELS = 16;

    /** Faults that are fewer samples apart than this are reported as one. */
    private static final int SAME_FAULT_SAMPLES = 256;

    private static final Caveat FILL_VALUES = Caveat.of(
            Caveat.Concern.FILL_VALUE,
            0,
            "Single values lie far from all their neighbours, as a logger's fill value for a lost sample does. They were"
                    + " taken as missing, and the rest was searched. Save lost samples as NaN.");

    private static final Caveat CLIPPED = Caveat.of(
            Caveat.Concern.CLIPPED,
            0,
            "The samples are clipped: they stay at one extreme value, as when a digitiser saturates. A signal there seems"
                    + " smaller than it is, and less like its template.");

    private final double leastJump;
    private final List<Interval> filled = new ArrayList<>();
    private final List<Interval> clipped = new ArrayList<>();

    /** A fill value lies {@code leastJump} times as far from its neighbours as any of them does from the next. */
    public CheckedRecording(Recording whole, double leastJump) {
        super(whole);
        this.leastJump = leastJump;
    }

    /** The faults among the samples that were read. */
    public List<Caveat> caveats() {
        return Stream.of(FILL_VALUES.at(Intervals.union(filled)), CLIPPED.at(Intervals.union(clipped)))
                .filter(caveat -> !caveat.times().isEmpty())
                .toList();
    }

    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        whole.read(first, count, into, offset);
        Batch batch = new Batch(into, offset, offset + count, first - offset);
        // One pass finds the sudden steps, and the extremes among the values that come twice running. Both are rare.
        double highest = Double.NEGATIVE_INFINITY;
        double lowest = Double.POSITIVE_INFINITY;
        double last = 0;
        double beforeLast = 0;
        for (int i = offset; i < batch.end; i++) {
            double step = i == offset ? Double.NaN : Math.abs(into[i] - into[i - 1]);
            if (step == 0) {
                highest = Math.max(highest, into[i]);
                lowest = Math.min(lowest, into[i]);
            } else if (!(2 * step <= leastJump * (last + beforeLast))
                    && Double.isFinite(into[i])
                    && batch.mendsFill(i)) {
                step = 0;
            }
            beforeLast = last;
            last = step;
        }
        batch.noteClipping(highest, 1);
        batch.noteClipping(lowest, -1);
    }

    /** The samples from {@code from} up to {@code end} of an array, whose element 0 is sample {@code origin}. */
    private final class Batch {
        final double[] samples;
        final int from;
        final int end;
        final long origin;

        Batch(double[] samples, int from, int end, long origin) {
            this.samples = samples;
            this.from = from;
            this.end = end;
            this.origin = origin;
        }

        /** Takes out the equal values that begin at a sample, if they are fill values. */
        boolean mendsFill(int at) {
            double value = samples[at];
            SampleRun run = equalFrom(at);
            double largestStep = 0;
            int varying = 0;
            double nearest = Double.POSITIVE_INFINITY;
            for (int i = Math.max(from, at - NEIGHBOUR_SAMPLES) + 1;
                    i < Math.min(end, run.to() + NEIGHBOUR_SAMPLES);
                    i++) {
                double step = Math.abs(samples[i] - samples[i - 1]);
                if (samples[i] != value && samples[i - 1] != value && Double.isFinite(step)) {
                    varying += step > 0 ? 1 : 0;
                    largestStep = Math.max(largestStep, step);
                    nearest = Math.min(nearest, Math.abs(samples[i] - value));
                    if (nearest <= leastJump * largestStep) {
                        return false;
                    }
                }
            }
            // Neighbours that hardly vary may be clipped at the other extreme. A long run is skipped anyway, as
            // constant.
            if (varying < NEIGHBOUR_SAMPLES / 2 || run.length() >= SampleRun.FLAT_SAMPLES) {
                return false;
            }
            if (run.length() <= MOST_BRIDGED_SAMPLES && at > from && run.to() < end) {
                run.bridge(samples);
            } else {
                Arrays.fill(samples, at, run.to(), Double.NaN);
            }
            note(filled, run);
            return true;
        }

        /** Takes a value, and 1 if it would be the greatest or -1 if the least. */
        void noteClipping(double extreme, int sign) {
            double resolution = Double.POSITIVE_INFINITY;
            List<SampleRun> runs = new ArrayList<>();
            for (int i = from; i < end; i++) {
                if (sign * (samples[i] - extreme) > 0) {
                    return;
                }
                double step = i == from ? 0 : Math.abs(samples[i] - samples[i - 1]);
                resolution = step > 0 ? Math.min(resolution, step) : resolution;
                if (samples[i] == extreme && (i == from || step != 0)) {
                    runs.add(equalFrom(i));
                }
            }
            runs.removeIf(run -> run.length() >= SampleRun.FLAT_SAMPLES);
            int atExtreme = runs.stream().mapToInt(SampleRun::length).sum();
            double reach = INNER_LEVELS * resolution;
            if (atExtreme >= FEWEST_CLIPPED
                    && Arrays.stream(samples, from, end)
                                    .filter(value -> value != extreme && Math.abs(value - extreme) <= reach)
                                    .count()
                            < atExtreme) {
                runs.forEach(run -> note(clipped, run));
            }
        }

        private SampleRun equalFrom(int at) {
            int to = at + 1;
            while (to < Math.min(end, at + SampleRun.FLAT_SAMPLES) && samples[to] == samples[at]) {
                to++;
            }
            return new SampleRun(at, to);
        }

        private void note(List<Interval> faults, SampleRun run) {
            Interval times = run.times(start() + origin / rate(), rate());
            int last = faults.size() - 1;
            if (last >= 0
                    && Intervals.widen(faults.get(last), SAME_FAULT_SAMPLES / rate())
                            .contains(times.start())) {
                Interval before = faults.remove(last);
                times = new Interval(Math.min(before.start(), times.start()), Math.max(before.end(), times.end()));
            }
            faults.add(times);
        }
    }
}
