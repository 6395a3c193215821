package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.LaneFft;
import org.tpopt.scan.dsp.OverlapSave;

/**
 * The spectra of a dechirped series in short, overlapping blocks, and the anchors' screening of them. Block b starts at
 * {@link #origin}, and its lags from {@code margin} up to {@code size - margin} do not wrap around. For one thread.
 */
final class BlockSpectra {
    /** Hears of each local maximum of an anchor's |z| that is above the threshold. */
    interface ResponseListener {
        /** The peak is {@code lag} samples into the block. */
        void respond(int anchor, int block, int lag, double snr);
    }

    private final Lanes lanes;
    private final int size;
    private final int margin;
    private final int low;
    private final int bins;
    private final OverlapSave transformer;
    private final float[] series;

    /** For the screen: each holds a pack of blocks, one a lane, from bin {@code low}. */
    private final List<float[]> packs = new ArrayList<>();

    /** For the descent: each holds one block's band, as real and imaginary parts in turn. */
    private final List<float[]> bands = new ArrayList<>();

    private int first;
    private int count;

    /** Keeps {@code bins} bins from bin {@code low}. */
    BlockSpectra(Lanes lanes, int size, int margin, int low, int bins) {
        this.lanes = lanes;
        this.size = size;
        this.margin = margin;
        this.low = low;
        this.bins = bins;
        transformer = new OverlapSave(lanes, size);
        series = new float[size / 2 * Lanes.POINT];
    }

    /** The lags that each block answers for. */
    int step() {
        return size - 2 * margin;
    }

    /**
     * Transforms enough blocks for the lags from {@code from} up to {@code to}.
     *
     * @param gain gives, for a block's first good lag, what its SNR is multiplied by in the screen; 0 leaves it out
     */
    void load(float[] samples, int from, int to, IntToDoubleFunction gain) {
        first = from - margin;
        count = (to - from + step() - 1) / step();
        while (packs.size() < Lanes.packs(count)) {
            packs.add(new float[size / 2 * Lanes.POINT]);
            IntStream.range(0, Lanes.WIDTH).forEach(lane -> bands.add(new float[2 * bins]));
        }
        for (int pack = 0; pack < Lanes.packs(count); pack++) {
            transformer.load(samples, size, origin(pack * Lanes.WIDTH), step());
            float[] points = packs.get(pack);
            System.arraycopy(transformer.spectra(), low * Lanes.POINT, points, 0, bins * Lanes.POINT);
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                int block = pack * Lanes.WIDTH + lane;
                split(
                        points,
                        lane,
                        block < count ? (float) gain.applyAsDouble(origin(block) + margin) : 0,
                        bands.get(block));
            }
        }
    }

    int origin(int block) {
        return first + block * step();
    }

    /** A block's band, without its gain. */
    float[] band(int block) {
        return bands.get(block);
    }

    /**
     * Correlates every block with every filter, at the rate that the filters' length gives.
     *
     * @param filters plain complex, from bin {@code low}, and scaled so that |z|^2 has mean 2 in noise
     */
    void screen(List<float[]> filters, double threshold, ResponseListener listener) {
        for (int pack = 0; pack < Lanes.packs(count); pack++) {
            for (int anchor = 0; anchor < filters.size(); anchor++) {
                int points = filters.get(anchor).length / 2;
                LaneFft.of(points).correlate(lanes, packs.get(pack), 0, filters.get(anchor), series);
                peaks(anchor, pack, size / points, (float) (threshold * threshold), listener);
            }
        }
    }

    private void peaks(int anchor, int pack, int decimation, float power, ResponseListener listener) {
        int end = (size - margin) / decimation;
        for (int point = lanes.nextAbove(series, margin / decimation, end, power);
                point < end;
                point = lanes.nextAbove(series, point + 1, end, power)) {
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                if (Lanes.power(series, point, lane) > power && OverlapSave.isPeak(series, point, lane)) {
                    listener.respond(
                            anchor,
                            pack * Lanes.WIDTH + lane,
                            point * decimation,
                            Math.sqrt(Lanes.power(series, point, lane)));
                }
            }
        }
    }

    private static void split(float[] points, int lane, float gain, float[] band) {
        for (int i = 0; i < band.length; i++) {
            band[i] = points[i * Lanes.WIDTH + lane];
        }
        for (int i = 0; gain != 1 && i < band.length; i++) {
            points[i * Lanes.WIDTH + lane] *= gain;
        }
    }
}
