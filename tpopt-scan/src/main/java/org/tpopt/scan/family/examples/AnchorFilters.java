package org.tpopt.scan.family.examples;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.Whitener;
import org.tpopt.scan.dsp.OverlapSave;
import org.tpopt.scan.family.Template;

/**
 * The anchors' matched filters for one spectrum. Each gives the complex SNR z(t) = 4 integral of d(f) h*(f) exp(2 pi i
 * f t) / S(f) df, for a template h of unit norm, at every time. Immutable.
 */
final class AnchorFilters {

    /** Hears of each local maximum of |z| that is above the threshold. */
    interface PeakListener {
        /**
         * Takes one peak, which is at sample {@code origin + point * filter.decimation()} of the data.
         *
         * @param anchor its place among the anchors
         * @param series z, as points of {@link Lanes}; it is overwritten once this returns
         */
        void peak(int anchor, BlockFilter filter, float[] series, int point, int lane, int origin);
    }

    /** The anchors that share a length of block, and the samples at each end of a block that they wrap around in. */
    private static final class BlockGroup {
        private final List<Integer> anchors = new ArrayList<>();
        private final float[] weights;
        private int before;
        private int after;

        BlockGroup(float[] weights) {
            this.weights = weights;
        }
    }

    private final ExampleFamily model;
    private final Lanes lanes;
    private final double rate;
    private final int[] templates;

    /** Empty in the exact search, whose filters are too large to keep. */
    private final List<BlockFilter> filters = new ArrayList<>();

    private final TreeMap<Integer, BlockGroup> groups = new TreeMap<>();

    /**
     * Prepares the filters.
     *
     * @param exact whether every template is an anchor, and is correlated at the full rate
     * @param reach the points on each side of a peak that the listener reads, unless {@code exact}
     */
    AnchorFilters(ExampleFamily model, Lanes lanes, Whitener whitener, boolean exact, int reach) {
        this.model = model;
        this.lanes = lanes;
        rate = whitener.rate();
        templates = exact ? IntStream.range(0, model.templates().size()).toArray() : model.anchors();
        // Each length of block costs a transform of the data at the full rate, so there are three at most.
        int shortestBlock = Math.max(1024, OverlapSave.blockFor(model.longestSeconds(), rate) / 4);
        boolean oversampled = templates.length <= ExampleFamily.FEW_ANCHORS;
        for (int anchor = 0; anchor < templates.length; anchor++) {
            Template template = model.templates().get(templates[anchor]);
            int block = Math.max(shortestBlock, OverlapSave.blockFor(template.duration(), rate));
            BlockGroup group = groups.computeIfAbsent(block, size -> new BlockGroup(whitener.weights(rate / size)));
            group.anchors.add(anchor);
            int spare = Math.min(block / 16, whitener.segment() / 16);
            if (!exact) {
                filters.add(BlockFilter.slowest(template.waveform(), group.weights, rate, block, oversampled));
                spare = Math.max(spare, reach * filters.get(anchor).decimation());
            }
            group.before = Math.max(group.before, aligned(template.before() * rate + spare));
            group.after = Math.max(group.after, aligned(template.after() * rate + spare));
        }
    }

    /** The filters that are kept, in the anchors' order. */
    List<BlockFilter> filters() {
        return Collections.unmodifiableList(filters);
    }

    /**
     * Correlates every anchor with the samples from {@code from} up to {@code to}.
     *
     * @param threshold an SNR over the whole band; a filter that holds part of the band is asked for its share
     */
    void correlate(float[] samples, int from, int to, double threshold, PeakListener listener) {
        OverlapSave blocks = new OverlapSave(lanes, groups.lastKey());
        groups.forEach((block, group) -> {
            int step = block - group.before - group.after;
            for (int at = from; at < to; at += Lanes.WIDTH * step) {
                blocks.load(samples, block, at - group.before, step);
                for (int anchor : group.anchors) {
                    correlate(blocks, block, group, anchor, to, threshold, listener);
                }
            }
        });
    }

    private void correlate(
            OverlapSave blocks,
            int block,
            BlockGroup group,
            int anchor,
            int to,
            double threshold,
            PeakListener listener) {
        BlockFilter filter = filters.isEmpty()
                ? BlockFilter.full(model.waveform(templates[anchor]), group.weights, rate, block)
                : filters.get(anchor);
        float[] series = blocks.correlate(filter.values(), filter.firstBin());
        double least = threshold * Math.sqrt(filter.held());
        float power = (float) (least * least);
        int decimation = filter.decimation();
        int end = (block - group.after) / decimation;
        for (int point = lanes.nextAbove(series, 0, group.before / decimation, end, power);
                point < end;
                point = lanes.nextAbove(series, 0, point + 1, end, power)) {
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                if (Lanes.power(series, point, lane) > power
                        && OverlapSave.isPeak(series, point, lane)
                        && blocks.origin(lane) + point * decimation < to) {
                    listener.peak(anchor, filter, series, point, lane, blocks.origin(lane));
                }
            }
        }
    }

    private static int aligned(double samples) {
        return (int) Math.ceil(samples / BlockFilter.MAX_DECIMATION) * BlockFilter.MAX_DECIMATION;
    }
}
