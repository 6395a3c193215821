package org.tpopt.scan.dsp;

import java.util.Arrays;
import org.tpopt.core.math.Lanes;

/** Overlap-save correlation of several blocks of data at a time, one a lane, with any number of filters. */
public final class OverlapSave {
    /** A block holds this many templates' lengths, so that at most about a third of it is lost to wrap-around. */
    private static final double DURATIONS_IN_BLOCK = 3;

    private final Lanes lanes;
    private final float[] spectra;
    private final float[] series;

    private int origin;
    private int step;

    /** Makes room for blocks of up to {@code largest} samples. */
    public OverlapSave(Lanes lanes, int largest) {
        this.lanes = lanes;
        spectra = new float[largest * Lanes.POINT];
        series = new float[largest * Lanes.POINT];
    }

    /** Transforms the blocks that start at {@code origin + lane * step}. Outside the samples the data are zero. */
    public void load(float[] samples, int block, int origin, int step) {
        this.origin = origin;
        this.step = step;
        LaneFft transform = LaneFft.of(block);
        Arrays.fill(spectra, 0, block * Lanes.POINT, 0);
        // In pieces that stay in cache while all lanes are filled.
        for (int from = 0; from < block; from += 256) {
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                gather(samples, transform, lane, from, Math.min(block, from + 256));
            }
        }
        transform.inverseReordered(lanes, spectra);
    }

    /** The complex SNR of the loaded blocks, as points, in an array that the next call overwrites. */
    public float[] correlate(float[] filter, int firstBin) {
        LaneFft.of(filter.length / 2).correlate(lanes, spectra, firstBin, filter, series);
        return series;
    }

    /** A copy of the first bins of the loaded blocks' spectra, as points. */
    public float[] spectra(int bins) {
        return Arrays.copyOf(spectra, bins * Lanes.POINT);
    }

    /** The sample of the data at which a lane's block starts. */
    public int origin(int lane) {
        return origin + lane * step;
    }

    /** Stores backward in time, which makes the inverse transform a forward one. */
    private void gather(float[] samples, LaneFft transform, int lane, int from, int to) {
        int start = origin(lane);
        int end = Math.min(to, samples.length - start);
        for (int i = Math.max(from, -start); i < end; i++) {
            spectra[transform.place(-i) * Lanes.POINT + lane] = samples[start + i];
        }
    }

    /** The samples in a block that suits a template of this duration. */
    public static int blockFor(double duration, double rate) {
        return RealFft.sizeFor(DURATIONS_IN_BLOCK * duration * rate);
    }

    /** Whether a point of a series is a local maximum of |z| in its lane. */
    public static boolean isPeak(float[] series, int point, int lane) {
        float here = Lanes.power(series, point, lane);
        return here > Lanes.power(series, point - 1, lane) && here >= Lanes.power(series, point + 1, lane);
    }
}
