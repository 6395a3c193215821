package org.tpopt.scan.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.condition.Interval;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.condition.Whitener;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.model.Template;

/**
 * A model, prepared for one spectrum. The search correlates each start with all the data; where one rings, its {@link
 * Chart} picks the best template nearby; and where that is loud, the {@link Optimiser} finishes. The exact search
 * correlates every template, at the full rate. For one thread.
 */
public final class Search {
    /** A start rings at this fraction of the SNR threshold: its match with a signal, less a margin for noise. */
    private static final double RINGING = 0.76;

    /** An SNR from the sampled series is measured exactly if it reaches this fraction of the threshold. */
    private static final double PROMISING = 0.98;

    /** The optimiser changes template only this far above the threshold; below, nearly all is noise. */
    private static final double CLIMBING = 1.12;

    /** Candidates within this fraction of the clustering window are one, whatever their chi-squared. */
    private static final double SAME = 0.25;

    private static final double DURATIONS_IN_BLOCK = 3;

    /** A start and its chart, or in the exact search a template, whose filter is too large to keep. */
    private record Start(
            int template,
            @Nullable BlockFilter filter,
            @Nullable Chart chart) {}

    /** The starts that share a length of block, and the samples at each end of a block that they wrap around in. */
    private static final class Group {
        private final List<Start> starts = new ArrayList<>();
        private final float[] weights;
        private int before;
        private int after;

        Group(float[] weights) {
            this.weights = weights;
        }
    }

    private final ScanModel model;
    private final Lanes lanes;
    private final Whitener whitener;
    private final boolean exact;
    private final TreeMap<Integer, Group> groups = new TreeMap<>();

    public Search(CellProducts products, Lanes lanes, Whitener whitener, boolean exact) {
        this.model = products.model();
        this.lanes = lanes;
        this.whitener = whitener;
        this.exact = exact;
        // Each length of block costs a transform of the data at the full rate, so there are three at most.
        int shortestBlock = Math.max(1024, blockFor(model.longest()) / 4);
        Map<Integer, float[]> coarse = new HashMap<>();
        int[] starts = exact
                ? IntStream.range(0, model.templates().size()).toArray()
                : model.cells().stream().mapToInt(cell -> cell.templates()[0]).toArray();
        double rate = whitener.rate();
        boolean ample = starts.length <= ScanModel.FEW_STARTS;
        for (int i = 0; i < starts.length; i++) {
            Template template = model.templates().get(starts[i]);
            int block = Math.max(shortestBlock, blockFor(template.duration()));
            Group group = groups.computeIfAbsent(block, size -> new Group(whitener.weights(rate / size)));
            int reach = 0;
            if (exact) {
                group.starts.add(new Start(starts[i], null, null));
            } else {
                BlockFilter filter = BlockFilter.slowest(template.waveform(), group.weights, rate, block, ample);
                double spacing = rate / filter.decimation() / BlockFilter.GRID;
                float[] weights = coarse.computeIfAbsent(filter.decimation(), unused -> meanSquares(spacing));
                Chart chart = new Chart(lanes, model.cells().get(i), products.get(i, spacing), filter, weights, rate);
                group.starts.add(new Start(starts[i], filter, chart));
                reach = Chart.REACH * filter.decimation();
            }
            reach = Math.max(reach, Math.min(block / 16, whitener.segment() / 16));
            group.before = Math.max(group.before, aligned(template.before() * rate + reach));
            group.after = Math.max(group.after, aligned(template.after() * rate + reach));
        }
    }

    /** The triggers with an SNR of {@code threshold} or more whose peaks are in {@code times}, not yet clustered. */
    public List<Trigger> run(Whitened data, List<Interval> times, double threshold, double clusterWindow) {
        if (times.isEmpty()) {
            return List.of();
        }
        int from = (int) data.sample(times.get(0).start());
        int to = (int) Math.ceil(data.sample(times.get(times.size() - 1).end()));
        Blocks blocks = new Blocks(lanes, groups.lastKey());
        List<Candidate> candidates = new ArrayList<>();
        groups.forEach((block, group) -> {
            int step = block - group.before - group.after;
            for (int at = from; at < to; at += Lanes.WIDTH * step) {
                blocks.load(data.samples(), block, at - group.before, step);
                for (Start start : group.starts) {
                    correlate(blocks, block, group, start, to, threshold, candidates);
                }
            }
        });
        candidates.removeIf(candidate -> Interval.find(times, data.time(candidate.sample())) < 0);
        Optimiser optimiser = new Optimiser(model, data);
        List<Trigger> triggers = new ArrayList<>();
        for (Candidate candidate :
                Clusters.loudest(candidates, Candidate::sample, Candidate::snr, SAME * clusterWindow * data.rate())) {
            Trigger trigger = optimiser.refine(candidate, exact ? Double.POSITIVE_INFINITY : CLIMBING * threshold);
            if (trigger.snr() >= threshold && Interval.find(times, trigger.time()) >= 0) {
                triggers.add(trigger);
            }
        }
        return triggers;
    }

    private void correlate(
            Blocks blocks, int block, Group group, Start start, int to, double threshold, List<Candidate> found) {
        BlockFilter filter = start.filter() != null
                ? start.filter()
                : BlockFilter.full(model.waveform(start.template()), group.weights, whitener.rate(), block);
        float[] series = blocks.correlate(filter);
        Chart chart = start.chart();
        double promising = PROMISING * threshold * Math.sqrt(filter.held());
        double ringing = chart == null ? promising : RINGING * threshold * Math.sqrt(filter.held());
        float power = (float) (ringing * ringing);
        int decimation = filter.decimation();
        int end = (block - group.after) / decimation;
        for (int point = lanes.nextAbove(series, group.before / decimation, end, power);
                point < end;
                point = lanes.nextAbove(series, point + 1, end, power)) {
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                float here = Lanes.power(series, point, lane);
                if (here > power && isPeak(series, point, lane) && blocks.origin(lane) + point * decimation < to) {
                    Candidate candidate = chart == null
                            ? new Candidate(start.template(), blocks.origin(lane) + point, Math.sqrt(here))
                            : chart.best(series, point, lane, blocks.origin(lane), promising);
                    if (candidate != null) {
                        found.add(candidate);
                    }
                }
            }
        }
    }

    private static boolean isPeak(float[] series, int point, int lane) {
        float here = Lanes.power(series, point, lane);
        return here > Lanes.power(series, point - 1, lane) && here >= Lanes.power(series, point + 1, lane);
    }

    /** The squared whitening gain, averaged over bins that are centred on the multiples of {@code spacing}. */
    private float[] meanSquares(double spacing) {
        int fine = 2 * Math.max(1, (int) (spacing * whitener.segment() / whitener.rate()));
        float[] weights = whitener.weights(spacing / fine);
        float[] means = new float[weights.length / fine + 2];
        for (int k = 0; k < weights.length; k++) {
            float half = weights[k] * weights[k] / (2 * fine);
            means[(k + fine / 2) / fine] += half;
            means[(k + fine / 2 - 1) / fine] += half;
        }
        return means;
    }

    private int blockFor(double duration) {
        return RealFft.sizeFor(DURATIONS_IN_BLOCK * duration * whitener.rate());
    }

    private static int aligned(double samples) {
        return (int) Math.ceil(samples / BlockFilter.MAX_DECIMATION) * BlockFilter.MAX_DECIMATION;
    }
}
