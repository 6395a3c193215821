package org.tpopt.scan.dsp;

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
    private final int[] order;
    private final float[][] fourTwiddles = new float[Integer.SIZE][];
    private final float[] twoTwiddles;
    private final float[] ones;

    private LaneFft(int size) {
        this.size = size;
        int bits = Integer.numberOfTrailingZeros(size / 4);
        order = new int[size / 4];
        for (int k = 0; k < order.length; k++) {
            order[k] = Integer.reverse(k) >>> (Integer.SIZE - bits);
        }
        for (int quarter = 4; 4 * quarter <= size; quarter *= 4) {
            fourTwiddles[Integer.numberOfTrailingZeros(quarter)] = twiddles(quarter, 4 * quarter, 2, 1, 3);
        }
        twoTwiddles = bits % 2 == 1 ? twiddles(size / 2, size, 1) : new float[0];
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
        lanes.firstPass(spectra, first, filter, order, out);
        if (twoTwiddles.length == 0) {
            join(lanes, out, 0, size);
        } else {
            join(lanes, out, 0, size / 2);
            join(lanes, out, size / 2, size / 2);
            lanes.joinTwo(out, size / 2, twoTwiddles);
        }
    }

    /** In each lane, out[m] is the sum over k of in[k] exp(2 pi i k m / size). The arrays must differ. */
    public void inverse(Lanes lanes, float[] in, float[] out) {
        correlate(lanes, in, 0, ones, out);
    }

    private void join(Lanes lanes, float[] points, int from, int count) {
        int quarter = 4;
        if (count > LEAF) {
            quarter = count / 4;
            for (int part = 0; part < 4; part++) {
                join(lanes, points, from + part * quarter, quarter);
            }
        }
        for (; quarter < count; quarter *= 4) {
            lanes.joinFour(points, from, from + count, quarter, fourTwiddles[Integer.numberOfTrailingZeros(quarter)]);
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
