package org.tpopt.scan.family.charts;

import static org.tpopt.core.math.Lanes.POINT;
import static org.tpopt.core.math.Lanes.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.LaneFft;

/**
 * The spectra of dechirped data in short, overlapping blocks. They come in packs, with a block in each lane. A block's
 * lags from the grid's margin up to its size less that margin do not wrap around. For one thread.
 */
final class BlockSpectra {
    /** The points that are filled at a time, which stay in the cache while all their lanes are. */
    private static final int PIECE_POINTS = 32;

    /**
     * Some blocks.
     *
     * @param origins the sample at which each starts
     * @param shared their spectra under a group's shared chirp, as points from bin 0
     * @param bands each one's band under the reference that was last loaded, as the grid lays it out for the descent
     */
    record Pack(int[] origins, float[] shared, float[][] bands) {}

    private final Lanes lanes;
    private final BlockGrid grid;

    /** The arrays of earlier groups serve again. */
    private final List<Pack> packs = new ArrayList<>();

    /** Of the pack that was last loaded, as points from bin 0. It is twice as long as a spectrum, for a screen whose filter ends in zeros. */
    final float[] spectra;

    BlockSpectra(Lanes lanes, BlockGrid grid) {
        this.lanes = lanes;
        this.grid = grid;

        spectra = new float[grid.size * POINT];
    }

    /** Transforms the blocks that start at some aligned samples, under a group's shared chirp. */
    List<Pack> transform(Dechirper.DechirpedSeries shared, int[] origins) {
        for (int p = 0; p < Lanes.packs(origins.length); p++) {
            int[] own = Arrays.copyOfRange(origins, p * WIDTH, Math.min(origins.length, (p + 1) * WIDTH));
            if (p == packs.size()) {
                packs.add(new Pack(own, new float[grid.size / 2 * POINT], new float[WIDTH][grid.bandFloats()]));
            }
            Pack pack = new Pack(own, packs.get(p).shared, packs.get(p).bands);
            packs.set(p, pack);
            transform(shared, own, pack.shared);
            layOutBands(pack.shared, grid.size / 2, pack);
        }
        return packs.subList(0, Lanes.packs(origins.length));
    }

    /** Brings a pack's bands, and the first {@code bins} of the {@link #spectra}, from the shared chirp to a reference. */
    void load(Pack pack, Dechirper.DechirpedSeries difference, int bins) {
        int changed = grid.size / difference.decimation();
        transform(difference, pack.origins, spectra);
        add(pack.shared, spectra, changed * POINT);
        // The last coarse bin that changes reaches a little further.
        int end = Math.min(grid.size / 2, Math.max(bins, changed + grid.widest));
        System.arraycopy(pack.shared, changed * POINT, spectra, changed * POINT, (end - changed) * POINT);
        layOutBands(spectra, changed, pack);
    }

    private static void add(float[] terms, float[] sums, int count) {
        for (int i = 0; i < count; i++) {
            sums[i] += terms[i];
        }
    }

    private void transform(Dechirper.DechirpedSeries source, int[] origins, float[] out) {
        int points = grid.size / source.decimation();
        LaneFft transform = LaneFft.of(points);
        Arrays.fill(out, 0, points * POINT, 0);
        for (int from = 0; from < points; from += PIECE_POINTS) {
            for (int lane = 0; lane < origins.length; lane++) {
                int first = (origins[lane] - source.from()) / source.decimation();
                gather(source.values(), first, from, Math.min(points, from + PIECE_POINTS), transform, out, lane);
            }
        }
        transform.inverseReordered(lanes, out);
    }

    /** Stores a block's values backward in time, which makes the inverse transform a forward one. */
    private static void gather(float[] values, int first, int from, int to, LaneFft transform, float[] out, int lane) {
        int end = Math.min(to, values.length / 2 - first);
        for (int i = Math.max(from, -first); i < end; i++) {
            int at = transform.place(-i) * POINT + lane;
            out[at] = values[2 * (first + i)];
            out[at + WIDTH] = values[2 * (first + i) + 1];
        }
    }

    /** Lays out, for the descent, every coarse bin that starts under bin {@code end}. */
    private void layOutBands(float[] points, int end, Pack pack) {
        for (int b = 0; b + 1 < grid.edges.length && grid.low + grid.edges[b] < end; b++) {
            int count = 2 * (grid.edges[b + 1] - grid.edges[b]);
            for (int lane = 0; lane < pack.origins.length; lane++) {
                copyLane(points, (grid.low + grid.edges[b]) * POINT + lane, pack.bands[lane], grid.place(b), count);
            }
        }
    }

    private static void copyLane(float[] source, int from, float[] target, int to, int count) {
        for (int i = 0; i < count; i++) {
            target[to + i * WIDTH] = source[from + i * WIDTH];
        }
    }
}
