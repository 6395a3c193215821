package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.scan.data.Whitener;
import org.tpopt.scan.dsp.RealFft;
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

    final FrequencyGrid.Stencil fine;

    /** The cosine and the sine of 2 pi i / size, in turn. */
    final float[] twiddles;

    /** A coarse bin's width over its frequency, since phases bend fastest at the bottom of the band. */
    private static final double RELATIVE_WIDTH = 0.06;

    /** But no bin is wider than this share of the band, or a small step in time would turn its two ends apart. */
    private static final double WIDEST_SHARE = 1 / 48.0;

    /** The lowest rate of a screen is a block's over this, so margins are its multiples. */
    static final int MAX_DECIMATION = 32;

    BlockGrid(ChartSet charts, double reach, Whitener whitener) {
        // A tenth more, for the tails that the band's edges give a filter.
        margin = (int) Math.ceil(1.1 * reach * whitener.rate() / MAX_DECIMATION) * MAX_DECIMATION;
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
        twiddles = new float[2 * size];
        for (int i = 0; i < size; i++) {
            twiddles[2 * i] = (float) Math.cos(2 * Math.PI * i / size);
            twiddles[2 * i + 1] = (float) Math.sin(2 * Math.PI * i / size);
        }
    }
}
