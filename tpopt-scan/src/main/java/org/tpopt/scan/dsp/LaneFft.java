package org.tpopt.scan.dsp;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tpopt.core.math.Lanes;

/**
 * Inverse complex Fourier transforms, several at once, one a SIMD lane, fused with the multiplication by a filter. This
 * is where a scan spends most of its time. Immutable.
 */
public final class LaneFft {
    /** The most points that are transformed pass by pass; they fit in the first-level cache. */
    private static final int LEAF = 4096 / Lanes.POINT;

    private static final Map<Integer, LaneFft> PLANS = new ConcurrentHashMap<>();

    private final int size;

    private final int[] places;

    /** Transforms are joined two by two up to this length, and then eight by eight. */
    private final int paired;

    /** By the logarithm of the length of the transforms that they join. */
    private final float[][] twiddles = new float[Integer.SIZE][];

    private final float[] ones;

    private LaneFft(int size) {
        this.size = size;
        int bits = Integer.numberOfTrailingZeros(size);
        places = new int[size];
        Arrays.setAll(places, bin -> Integer.reverse(bin) >>> (Integer.SIZE - bits));
        paired = 8 << (bits % 3);
        for (int length = 8; length < size; length *= length < paired ? 2 : 8) {
            twiddles[Integer.numberOfTrailingZeros(length)] = length < paired
                    ? twiddles(length, 2 * length, 1)
                    : twiddles(length, 8 * length, 4, 2, 6, 1, 5, 3, 7);
        }
        ones = new float[2 * size];
        for (int k = 0; k < size; k++) {
            ones[2 * k] = 1;
        }
    }

    /** The plan for {@code size} points, a power of two from 8. */
    public static LaneFft of(int size) {
        if (size < 8 || Integer.bitCount(size) != 1) {
            throw new IllegalArgumentException("A transform of " + size + " points: expected a power of two from 8");
        }
        return PLANS.computeIfAbsent(size, LaneFft::new);
    }

    /** In each lane, out[m] is the sum over k of spectra[first + k] conj(filter[k]) exp(2 pi i k m / size). */
    public void correlate(Lanes lanes, float[] spectra, int first, float[] filter, float[] out) {
        reorder(spectra, first, out, 0);
        correlateReordered(lanes, out, 0, reordered(filter), out, 0);
    }

    /**
     * Where a transform wants a bin, modulo the size: at its reversed bits. A pass then reads its points in turn, which is far quicker than
     * a power of two apart, and a caller that is moving them anyway can put them there.
     */
    public int place(int bin) {
        return places[bin & (size - 1)];
    }

    /** In place and in each lane, point m becomes the sum over k of bin k, at its {@link #place}, times exp(2 pi i k m / size). */
    public void inverseReordered(Lanes lanes, float[] points) {
        correlateReordered(lanes, points, 0, ones, points, 0);
    }

    /** The same, of bins that are in their own order. */
    public void inverse(Lanes lanes, float[] spectra, float[] out) {
        reorder(spectra, 0, out, 0);
        inverseReordered(lanes, out);
    }

    /** A plain complex filter, with each bin at its place. */
    public float[] reordered(float[] filter) {
        float[] reordered = new float[2 * size];
        for (int k = 0; k < size; k++) {
            int bin = place(k);
            reordered[2 * k] = filter[2 * bin];
            reordered[2 * k + 1] = filter[2 * bin + 1];
        }
        return reordered;
    }

    /** Copies the points from bin {@code first} to their places. */
    void reorder(float[] spectra, int first, float[] out, int origin) {
        for (int k = 0; k < size; k++) {
            System.arraycopy(spectra, (first + place(k)) * Lanes.POINT, out, origin + k * Lanes.POINT, Lanes.POINT);
        }
    }

    /** As {@link #correlate}, of points from float {@code from} and a filter that are both reordered. */
    public void correlateReordered(Lanes lanes, float[] points, int from, float[] filter, float[] out, int origin) {
        lanes.firstPass(points, from, filter, out, origin);
        join(lanes, out, origin, size);
    }

    private void join(Lanes lanes, float[] points, int origin, int count) {
        int length = 8;
        if (count > LEAF) {
            length = count / 8;
            for (int part = 0; part < 8; part++) {
                join(lanes, points, origin + part * length * Lanes.POINT, length);
            }
        }
        for (; length < paired; length *= 2) {
            lanes.joinTwo(points, origin, count, length, twiddles[Integer.numberOfTrailingZeros(length)]);
        }
        for (; length < count; length *= 8) {
            lanes.joinEight(points, origin, count, length, twiddles[Integer.numberOfTrailingZeros(length)]);
        }
    }

    private static float[] twiddles(int count, int period, int... powers) {
        float[] table = new float[2 * powers.length * count];
        int at = 0;
        for (int j = 0; j < count; j++) {
            for (int power : powers) {
                double angle = 2 * Math.PI * j * power / period;
                table[at++] = (float) Math.cos(angle);
                table[at++] = (float) Math.sin(angle);
            }
        }
        return table;
    }
}
