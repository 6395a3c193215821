package org.tpopt.scan.dsp;

import static org.tpopt.core.math.Lanes.POINT;
import static org.tpopt.core.math.Lanes.WIDTH;

import org.tpopt.core.math.Lanes;

/**
 * Correlates one pack of spectra with many short filters, as {@link LaneFft} does, but faster, because the spectra are reordered
 * only once, and no vector straddles two lines of the cache, which costs a fifth or more. For one thread.
 */
public final class AlignedCorrelator {
    /** The length of the transform by which an origin is timed. */
    private static final int TRIAL_POINTS = 64;

    /** How often it is timed. The least time counts, since the thread may be interrupted. */
    private static final int TRIALS = 6;

    private final Lanes lanes;

    /** From the origin: the correlation, and after it the copy of the spectra. */
    private final float[] room;

    private int origin;
    private float[] spectra = {};
    private int first;
    private int size;
    private LaneFft transform = LaneFft.of(TRIAL_POINTS);

    /** Makes room for transforms of up to {@code largest} points. */
    public AlignedCorrelator(Lanes lanes, int largest) {
        this.lanes = lanes;
        room = new float[2 * Math.max(TRIAL_POINTS, largest) * POINT + WIDTH];
    }

    /**
     * Chooses the origin, and undoes the selection. Java neither aligns an array nor tells its address, so each origin is
     * timed. The choice changes no result, and holds until the collector moves the array.
     */
    public void align() {
        LaneFft trial = LaneFft.of(TRIAL_POINTS);
        float[] zeros = new float[2 * TRIAL_POINTS];
        size = 0;
        long least = Long.MAX_VALUE;
        // Arrays start at multiples of eight bytes.
        for (int i = 0; i < TRIALS * WIDTH; i += 2) {
            int tried = i % WIDTH;
            long start = System.nanoTime();
            trial.correlateReordered(lanes, room, tried, zeros, room, tried);
            trial.correlateReordered(lanes, room, tried, zeros, room, tried);
            long nanos = System.nanoTime() - start;
            if (nanos < least) {
                least = nanos;
                origin = tried;
            }
        }
    }

    /** Takes new spectra, as points, of which some must then be selected. */
    public void load(float[] points) {
        spectra = points;
        size = 0;
    }

    /** Chooses the {@code count} points from a bin. That costs nothing if they are chosen already. */
    public void select(int bin, int count) {
        if (bin != first || count != size) {
            first = bin;
            size = count;
            transform = LaneFft.of(size);
            transform.reorder(spectra, first, room, origin + size * POINT);
        }
    }

    /** Takes a filter that is {@link LaneFft#reordered}, and as long as the selection. */
    public void correlate(float[] filter) {
        transform.correlateReordered(lanes, room, origin + size * POINT, filter, room, origin);
    }

    /** As {@link Lanes#nextAbove}, in the correlation. */
    public int nextAbove(int from, int to, float power) {
        return lanes.nextAbove(room, origin, from, to, power);
    }

    /** The real part of the correlation, which is periodic. */
    public float re(int point, int lane) {
        return room[origin + (point & (size - 1)) * POINT + lane];
    }

    public float im(int point, int lane) {
        return room[origin + (point & (size - 1)) * POINT + WIDTH + lane];
    }

    /** Its squared modulus. */
    public float power(int point, int lane) {
        return Lanes.power(room, point & (size - 1), origin + lane);
    }
}
