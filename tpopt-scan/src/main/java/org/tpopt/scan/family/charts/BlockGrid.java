package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.Whitener;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.family.FrequencyGrid;

/**
 * The frequencies of a short block's band: its fine bins, and coarse ones that each join several. The ratio of two near
 * templates is so smooth that coarse bins hold it, which is what makes a step of the descent cheap (relative binning).
 * Immutable.
 */
final class BlockGrid {
    /** Samples in a block. */
    final int size;

    /** The lags at each end of a block that wrap around. */
    final int margin;

    /** The first fine bin of the band, from which the others count. */
    final int low;

    final double spacing;

    /** The whitening gain in each fine bin. */
    final float[] weights;

    /** Coarse bin b holds the fine bins from {@code edges[b]} up to {@code edges[b + 1]}. */
    final int[] edges;

    /** The most fine bins in a coarse one. */
    final int widest;

    /** The samples for each value of a complex series that holds the band under the references' split. */
    final int lowDecimation;

    final FrequencyGrid.Stencil fine;

    /**
     * The descent takes a band with a coarse bin in each lane, so that all are summed at once. Pack p of them is the points
     * from {@code packStarts[p]} up to the next start, with zeros after the fine bins of its narrower ones.
     */
    final int[] packStarts;

    /** The filter of each {@link #delay} on the coarse bins, one in each lane. */
    final float[] delays;

    /** The delays that a descent tries before it steps in the whole band. They are even about 0, and fill any vector. */
    static final int DELAYS = 16;

    /** The step between them, in cycles at the top of the band. */
    private static final double DELAY_CYCLES = 0.3;

    /** A coarse bin's width over its frequency, since phases bend fastest at the bottom of the band. */
    private static final double RELATIVE_WIDTH = 0.06;

    /** But no bin is wider than this share of the band, or a small step in time would turn its two ends apart. */
    private static final double WIDEST_SHARE = 1 / 48.0;

    /** The lowest rate of a screen is a block's over this, so margins are its multiples. */
    static final int MAX_DECIMATION = 32;

    BlockGrid(ChartSet charts, ReferenceChirps chirps, Whitener whitener) {
        // A tenth more, for the tails that the band's edges give a filter.
        margin = (int) Math.ceil(1.1 * chirps.reach * whitener.rate() / MAX_DECIMATION) * MAX_DECIMATION;
        size = RealFft.sizeFor(Math.max(5 * margin, 32 * MAX_DECIMATION));
        spacing = whitener.rate() / size;
        float[] all = whitener.weights(spacing);
        low = (int) Math.ceil(whitener.band().low() / spacing);
        weights = Arrays.copyOfRange(all, low, all.length);
        fine = charts.grid()
                .stencil(IntStream.range(low, all.length)
                        .mapToDouble(k -> k * spacing)
                        .toArray());
        IntStream.Builder found = IntStream.builder();
        for (int k = 0;
                k < weights.length;
                k += (int) Math.max(1, Math.min(RELATIVE_WIDTH * (low + k), WIDEST_SHARE * weights.length))) {
            found.add(k);
        }
        edges = found.add(weights.length).build().toArray();

        widest = IntStream.range(1, edges.length)
                .map(b -> edges[b] - edges[b - 1])
                .max()
                .orElseThrow();
        lowDecimation =
                Math.min(MAX_DECIMATION, Integer.highestOneBit(Math.max(2, (int) (whitener.rate() / chirps.split))));
        packStarts = new int[Lanes.packs(edges.length - 1) + 1];
        for (int b = 0; b + 1 < edges.length; b++) {
            int pack = b / Lanes.WIDTH;
            packStarts[pack + 1] = Math.max(packStarts[pack + 1], packStarts[pack] + edges[b + 1] - edges[b]);
        }
        delays = new float[Lanes.packs(DELAYS) * (edges.length - 1) * Lanes.POINT];
        for (int d = 0; d < DELAYS; d++) {
            for (int b = 0, at = delayPlace(d); b + 1 < edges.length; b++, at += Lanes.POINT) {
                int angle = SineTable.angle(-delay(d) * (low + (edges[b] + edges[b + 1] - 1) / 2.0) / size);
                delays[at] = SineTable.cos(angle);
                delays[at + Lanes.WIDTH] = SineTable.sin(angle);
            }
        }
    }

    /** In samples. */
    double delay(int index) {
        return (index - (DELAYS - 1) / 2.0) * DELAY_CYCLES * size / (low + weights.length);
    }

    /** Where in the {@link #delays} the filter of one starts. */
    int delayPlace(int index) {
        return index / Lanes.WIDTH * (edges.length - 1) * Lanes.POINT + index % Lanes.WIDTH;
    }

    /** The lags that each block answers for. */
    int step() {
        return size - 2 * margin;
    }

    /** The last sample up to this one that every decimation keeps. */
    static int aligned(int sample) {
        return sample & -MAX_DECIMATION;
    }

    /** The floats in a band that is laid out for the descent. */
    int bandFloats() {
        return packStarts[packStarts.length - 1] * Lanes.POINT;
    }

    /** Where in such a band the first fine bin of a coarse one has its real part. Each next one is a point further. */
    int place(int coarseBin) {
        return packStarts[coarseBin / Lanes.WIDTH] * Lanes.POINT + coarseBin % Lanes.WIDTH;
    }
}
