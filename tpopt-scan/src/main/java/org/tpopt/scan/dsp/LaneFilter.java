package org.tpopt.scan.dsp;

import org.tpopt.core.math.Lanes;

/**
 * Filters a long real series by overlap and save, with two blocks in each SIMD lane: one as the real part, and one as the
 * imaginary. For one thread.
 */
public final class LaneFilter {
    private final Lanes lanes;
    private final int size;
    private final int reach;
    private final LaneFft transform;

    /** Reordered. */
    private final float[] gains;

    private final float[] points;
    private final float[] spectra;

    /**
     * Takes a filter with no delay.
     *
     * @param response as {@link RealFft#windowedResponse} gives it
     * @param reach the samples on each side that an output depends on
     */
    public LaneFilter(Lanes lanes, double[] response, int reach) {
        this.lanes = lanes;
        this.reach = reach;
        size = response.length;
        transform = LaneFft.of(size);
        gains = new float[2 * size];
        for (int k = 1; k < size / 2; k++) {
            gains[2 * transform.place(k)] = (float) (response[2 * k] / size);
            gains[2 * transform.place(-k)] = (float) (response[2 * k] / size);
        }
        gains[0] = (float) (response[0] / size);
        points = new float[size * Lanes.POINT];
        spectra = new float[points.length];
    }

    /** Writes outputs {@code from} up to {@code to}. The inputs within reach of those must be finite. */
    public void apply(float[] in, int from, int to, float[] out) {
        int step = size - 2 * reach;
        for (int first = from; first < to; first += Lanes.POINT * step) {
            for (int block = 0; block < Lanes.POINT; block++) {
                int start = first + block * step - reach;
                int count = Math.max(0, Math.min(size, to + reach - start));
                for (int i = 0; i < size; i++) {
                    spectra[transform.place(i) * Lanes.POINT + block] = i < count ? in[start + i] : 0;
                }
            }
            // Two transforms in the same direction turn time round.
            transform.inverseReordered(lanes, spectra);
            transform.reorder(spectra, 0, points, 0);
            transform.correlateReordered(lanes, points, 0, gains, points, 0);
            for (int block = 0; block < Lanes.POINT; block++) {
                int start = first + block * step;
                for (int i = 0; i < Math.min(step, to - start); i++) {
                    out[start + i] = points[(size - reach - i) * Lanes.POINT + block];
                }
            }
        }
    }
}
