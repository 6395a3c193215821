package org.tpopt.scan.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.tpopt.api.InputException;

/** Compares the samples at the end of one recording with those at the start of the next. */
record Overlaps(OpenInputs inputs) {
    /** The samples by which a place is tried, before all that are shared are compared. */
    private static final int TRIED_SAMPLES = 64;

    private static final int SAMPLES_PER_READ = 1 << 16;

    /** Equal samples overrule the stamps only if chance would make them equal less often than this. */
    private static final double CHANCE_PROBABILITY = 0.01;

    /**
     * Where two recordings agree.
     *
     * @param shared the samples before the end of the earlier one at which the later begins
     * @param onlyEarlier how many of them are missing from the later one alone; {@code onlyLater} is the reverse
     */
    record Overlap(long shared, long onlyEarlier, long onlyLater) {}

    /**
     * Empty unless they agree from where the later one begins. Stamps are a little off, so each count of shared samples
     * within {@code doubt} of theirs is tried, the nearest first.
     */
    Optional<Overlap> find(PlacedRecording earlier, PlacedRecording later, double doubt) {
        double stamped = -later.samplesAfter(earlier);
        long fewest = Math.max(1, (long) Math.ceil(stamped - doubt));
        long most = Math.min(earlier.length(), (long) Math.floor(stamped + doubt));
        // Most recordings begin just where the last one ended, and need not be read.
        if (most < fewest || Math.abs(stamped) < Joiner.ROUNDING_SAMPLES) {
            return Optional.empty();
        }
        double[] head = read(later, 0, Math.min(TRIED_SAMPLES, later.length()));
        double[] tail = read(earlier, earlier.length() - most, Math.min(most, most - fewest + TRIED_SAMPLES));
        // Coarse or quiet data repeat their values, so a few equal samples show little there.
        double repeating = IntStream.range(1, head.length)
                        .filter(i -> agree(head[i], head[i - 1]))
                        .count()
                / (head.length - 1.0);
        return LongStream.rangeClosed(fewest, most)
                .filter(count -> count == Math.round(stamped)
                        || Math.pow(repeating, (double) Math.min(count, TRIED_SAMPLES)) < CHANCE_PROBABILITY)
                .filter(count -> agree(tail, (int) (most - count), head))
                .boxed()
                .sorted(Comparator.comparingDouble(count -> Math.abs(count - stamped)))
                .flatMap(count -> compare(earlier, later, count).stream())
                .findFirst();
    }

    /** Empty if any of the shared samples differ. */
    private Optional<Overlap> compare(PlacedRecording earlier, PlacedRecording later, long shared) {
        long onlyEarlier = 0;
        long onlyLater = 0;
        long count = Math.min(shared, later.length());
        for (long done = 0; done < count; done += SAMPLES_PER_READ) {
            long size = Math.min(SAMPLES_PER_READ, count - done);
            double[] one = read(earlier, earlier.length() - shared + done, size);
            double[] other = read(later, done, size);
            if (!agree(one, 0, other)) {
                return Optional.empty();
            }
            onlyEarlier += countOnlyIn(one, other);
            onlyLater += countOnlyIn(other, one);
        }
        return Optional.of(new Overlap(shared, onlyEarlier, onlyLater));
    }

    private static long countOnlyIn(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .filter(i -> !Double.isNaN(one[i]) && Double.isNaN(other[i]))
                .count();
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
