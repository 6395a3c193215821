package org.tpopt.signals.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.tpopt.signals.array.Stamps.Sharing;
import org.tpopt.signals.array.Stamps.Stamp;

/**
 * How a clock runs between its gaps, judged from the intervals between its stamps. A gap only ever lengthens an
 * interval, so the jitter is measured on those that are too short.
 *
 * @param step seconds from one sample to the next
 * @param jitter the standard deviation of a stamp's error, in seconds
 * @param packet the usual number of rows to a stamp
 */
record Pace(double step, double jitter, long packet, Sharing sharing) {
    /** In steps: just over the half step that parts a late stamp from a lost sample. */
    private static final double LOST = 0.55;

    /** The 1% point of the difference of two normal errors, in standard deviations of one. */
    private static final double SHORTEST = 2.33 * Math.sqrt(2);

    /**
     * In steps. The first row under a coarse stamp is up to a step late, by an amount that may change too slowly to
     * show in the intervals. With this much jitter, that is no gap.
     */
    private static final double SHARED_JITTER = 0.75;

    /** Rows to a coarse stamp, at least. */
    private static final int COARSE = 4;

    private static final int SAMPLED = 1 << 16;
    private static final int FEWEST_INTERVALS = 3;

    /** Seconds. A program that stamps the samples of a packet as it unpacks them takes less for each. */
    private static final double UNPACKING = 2e-3;

    private record StampInterval(long rows, double seconds) {}

    /** Empty if the column has too few stamps, or if they do not rise. */
    static Optional<Pace> of(TimeColumn column, Optional<Boolean> last) throws IOException {
        double burst = burst(intervals(column, new Sharing(-1, false)));
        Optional<Pace> pace = of(column, new Sharing(burst, last.orElse(false)));
        if (pace.isPresent() && pace.get().packet > 1 && last.isEmpty()) {
            // Packets of unequal size show which end the stamp belongs to.
            Pace first = pace.get();
            return of(column, new Sharing(burst, true))
                    .filter(other -> first.jitter > first.step && 2 * other.jitter < first.jitter)
                    .or(() -> pace);
        }
        return pace.isPresent() ? Optional.of(pace.get().allowingForRounding(column)) : pace;
    }

    private static Optional<Pace> of(TimeColumn column, Sharing sharing) throws IOException {
        List<StampInterval> intervals = intervals(column, sharing);
        if (intervals.size() < FEWEST_INTERVALS) {
            return Optional.empty();
        }
        double step = quantile(intervals, 0.5, interval -> interval.seconds / (double) interval.rows);
        Pace pace = new Pace(step, 0, (long) quantile(intervals, 0.5, interval -> (double) interval.rows), sharing);
        // Rounding puts the median off the mean, and each round brings them closer.
        for (int round = 0; round < 4 && pace.step > 0; round++) {
            pace = pace.refined(intervals);
        }
        return Optional.of(pace).filter(found -> found.step > 0 && Double.isFinite(found.step));
    }

    /** Seconds by which the stamps must fall behind, and stay there, to show a gap. */
    double leastGap() {
        return Math.max(LOST * step, 1.5 * jitter);
    }

    /** Whether the stamps are good enough to count lost samples one by one. */
    boolean resolvesSamples() {
        return leastGap() == LOST * step;
    }

    /** Seconds by which jitter alone seldom lengthens an interval. */
    double slack() {
        return Math.max(LOST * step, 1.2 * SHORTEST * jitter);
    }

    /** Seconds by which jitter may put a stamp before the last. */
    double longestFall() {
        return Math.min(8 * jitter, 16 * step * (double) packet);
    }

    Pace withStep(double better) {
        return new Pace(better, jitter, packet, sharing);
    }

    private Pace refined(List<StampInterval> intervals) {
        ToDoubleFunction<StampInterval> excess = interval -> interval.seconds - (double) interval.rows * step;
        double least = packet >= COARSE ? SHARED_JITTER * step : 0;
        Pace measured = new Pace(step, Math.max(least, -quantile(intervals, 0.01, excess) / SHORTEST), packet, sharing);
        double seconds = 0;
        long rows = 0;
        for (StampInterval interval : intervals) {
            double over = excess.applyAsDouble(interval);
            if (over <= measured.slack() && over >= -3 * measured.slack()) {
                seconds += interval.seconds;
                rows += interval.rows;
            }
        }
        return measured.withStep(seconds / (double) rows);
    }

    /**
     * Milliseconds at 990 Hz look like 1000 Hz with one sample in a hundred lost. But rounding skips a stamp at even
     * spacings, and a radio does not.
     */
    private Pace allowingForRounding(TimeColumn column) throws IOException {
        double digits = Math.log10(step);
        if (Math.abs(digits - Math.rint(digits)) > 1e-3 || jitter > 0.01 * step) {
            return this;
        }
        long skips = 0;
        long compared = 0;
        long even = 0;
        // The rows of the last two skips, or -1 where a longer gap has come since.
        long last = -1;
        long beforeLast = -1;
        Stamps stamps = new Stamps(column, sharing);
        Stamp before = stamps.next();
        for (Stamp stamp = stamps.next(); before != null && stamp != null; stamp = stamps.next()) {
            long skipped = Math.round((stamp.lag(step) - before.lag(step)) / step);
            if (skipped == 1) {
                skips++;
                if (beforeLast >= 0) {
                    long spacing = last - beforeLast;
                    compared++;
                    even += Math.abs(stamp.row() - last - spacing) <= 1 + spacing / 20 ? 1 : 0;
                }
            }
            if (skipped >= 1) {
                beforeLast = skipped == 1 ? last : -1;
                last = skipped == 1 ? stamp.row() : -1;
            }
            before = stamp;
        }
        return even >= 2 && (double) even >= 0.85 * (double) compared
                ? new Pace(step * (1 + (double) skips / (double) column.grid().rows()), step, packet, sharing)
                : this;
    }

    /** Stamps that are mostly far closer than their mean spacing were made as each packet arrived. */
    private static double burst(List<StampInterval> intervals) {
        if (intervals.isEmpty()) {
            return 0;
        }
        double pause = quantile(intervals, 0.999, StampInterval::seconds);
        double mean = intervals.stream()
                .mapToDouble(interval -> Math.min(pause, Math.abs(interval.seconds)))
                .average()
                .orElse(0);
        return 20 * quantile(intervals, 0.5, interval -> Math.abs(interval.seconds)) <= mean
                ? Math.min(mean / 4, UNPACKING)
                : 0;
    }

    /** All the intervals, or of very many a fair sample. */
    private static List<StampInterval> intervals(TimeColumn column, Sharing sharing) throws IOException {
        List<StampInterval> sample = new ArrayList<>();
        SplittableRandom random = new SplittableRandom(1);
        Stamps stamps = new Stamps(column, sharing);
        Stamp before = stamps.next();
        long seen = 0;
        for (Stamp stamp = stamps.next(); before != null && stamp != null; stamp = stamps.next()) {
            StampInterval interval = new StampInterval(stamp.row() - before.row(), stamp.time() - before.time());
            long place = random.nextLong(++seen);
            if (sample.size() < SAMPLED) {
                sample.add(interval);
            } else if (place < SAMPLED) {
                sample.set((int) place, interval);
            }
            before = stamp;
        }
        return sample;
    }

    private static double quantile(List<StampInterval> intervals, double share, ToDoubleFunction<StampInterval> value) {
        double[] sorted = intervals.stream().mapToDouble(value).sorted().toArray();
        double place = share * (sorted.length - 1);
        // Inwards, so that one wild interval of a few is passed over.
        return sorted[(int) (share < 0.5 ? Math.ceil(place) : Math.floor(place))];
    }
}
