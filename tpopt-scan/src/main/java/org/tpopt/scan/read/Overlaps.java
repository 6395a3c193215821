package org.tpopt.scan.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.tpopt.api.InputException;

/** Compares the samples at the end of one recording with those at the start of the next. */
record Overlaps(OpenInputs inputs) {
    /** The samples by which a place is tried, before all that are shared are compared. */
    private static final int TRIED = 64;

    private static final int SAMPLES_PER_READ = 1 << 16;

    /** Equal samples overrule the stamps only if chance would make them equal less often than this. */
    private static final double CHANCE = 0.01;

    /**
     * How many samples before the end of the earlier one the later begins, if they agree from there on. Stamps are a little
     * off, so each count within {@code doubt} samples of theirs is tried, the nearest first.
     */
    OptionalLong shared(PlacedRecording earlier, PlacedRecording later, double doubt) {
        double stamped = -later.samplesAfter(earlier);
        long fewest = Math.max(1, (long) Math.ceil(stamped - doubt));
        long most = Math.min(earlier.length(), (long) Math.floor(stamped + doubt));
        // Most recordings begin just where the last one ended, and need not be read.
        if (most < fewest || Math.abs(stamped) < Joiner.ROUNDING) {
            return OptionalLong.empty();
        }
        double[] head = read(later, 0, Math.min(TRIED, later.length()));
        double[] tail = read(earlier, earlier.length() - most, Math.min(most, most - fewest + TRIED));
        // Coarse or quiet data repeat their values, so a few equal samples show little there.
        double repeating = IntStream.range(1, head.length)
                        .filter(i -> agree(head[i], head[i - 1]))
                        .count()
                / (head.length - 1.0);
        return LongStream.rangeClosed(fewest, most)
                .filter(count ->
                        count == Math.round(stamped) || Math.pow(repeating, (double) Math.min(count, TRIED)) < CHANCE)
                .filter(count -> agree(tail, (int) (most - count), head))
                .boxed()
                .sorted(Comparator.comparingDouble(count -> Math.abs(count - stamped)))
                .mapToLong(count -> count)
                .filter(count -> agreeThroughout(earlier, later, count))
                .findFirst();
    }

    /** How many of the shared samples only one recording has, since they are missing from the other. */
    record Unique(long earlier, long later) {}

    Unique unique(PlacedRecording earlier, PlacedRecording later, long shared) {
        long[] counts = new long[2];
        long count = Math.min(shared, later.length());
        for (long done = 0; done < count; done += SAMPLES_PER_READ) {
            long size = Math.min(SAMPLES_PER_READ, count - done);
            double[] one = read(earlier, earlier.length() - shared + done, size);
            double[] other = read(later, done, size);
            for (int i = 0; i < size; i++) {
                if (Double.isNaN(one[i]) != Double.isNaN(other[i])) {
                    counts[Double.isNaN(other[i]) ? 0 : 1]++;
                }
            }
        }
        return new Unique(counts[0], counts[1]);
    }

    private boolean agreeThroughout(PlacedRecording earlier, PlacedRecording later, long shared) {
        long count = Math.min(shared, later.length());
        for (long done = 0; done < count; done += SAMPLES_PER_READ) {
            long size = Math.min(SAMPLES_PER_READ, count - done);
            if (!agree(read(earlier, earlier.length() - shared + done, size), 0, read(later, done, size))) {
                return false;
            }
        }
        return true;
    }

    private static boolean agree(double[] earlier, int from, double[] later) {
        return IntStream.range(0, Math.min(earlier.length - from, later.length))
                .allMatch(i -> agree(earlier[from + i], later[i]));
    }

    /** One copy may have been saved in single precision, and a missing sample contradicts none. */
    private static boolean agree(double one, double other) {
        return (float) one == (float) other || Double.isNaN(one) || Double.isNaN(other);
    }

    /** What cannot be read is missing. The search will meet that fault again, and report it. */
    private double[] read(PlacedRecording recording, long first, long count) {
        double[] samples = new double[(int) count];
        try {
            inputs.read(recording.location(), recording.index(), first, samples.length, samples, 0);
        } catch (IOException | UncheckedIOException | InputException e) {
            Arrays.fill(samples, Double.NaN);
        }
        return samples;
    }
}
