package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.Waveform;

/**
 * The first level of a search in charts. A template of minutes needs a long transform, but its ratio to a template of
 * nearly the same chirp is a short filter. So the data are dechirped by a few references, and each serves many charts.
 *
 * <p>Chirps spend most of their time at their lowest frequencies, and differ most there. So references come in groups,
 * which share one phase above a split. The whole band is dechirped once for a group, and only the narrow band under the
 * split again for each reference. This depends on the model alone. Immutable.
 */
final class ReferenceChirps {
    /**
     * In cycles at the top of the band. It is the longest that leaves two thirds of a block good. A longer one, with fewer
     * references, needs blocks twice as long, which leave the cache.
     */
    private static final double REACH_CYCLES = 280;

    /** The split, over the top of the band. An eighth of any rate that holds the band is then above it. */
    private static final double SPLIT_SHARE = 0.28;

    /** The share of the reach by which a chart's lead at the split may differ from its group's. More needs more references. */
    private static final double SHARED_LEAD_SHARE = 0.3;

    /**
     * References that have one phase above the split.
     *
     * @param shared a chirp that has that phase, at an amplitude of 1, and that lasts as long as any of them
     */
    record Group(Template shared, List<Reference> references) {}

    /**
     * One reference, and the charts that it serves.
     *
     * @param chart the chart whose centre's chirp it has under the split
     * @param allPass its {@code phase}, at an amplitude of 1
     * @param shifts for each chart served, the seconds by which its ratio is delayed to put its middle at time 0
     */
    record Reference(int chart, float[] phase, Waveform allPass, int[] charts, double[] shifts) {}

    /** Shortest first. */
    final List<Group> groups;

    /** The seconds on each side of its middle within which every chart's ratio to its reference lies. */
    final double reach;

    /** In hertz. */
    final double split;

    private final ChartFamily model;
    private final ChartSet set;

    /** The point of the grid from which a group's phases are the same. The cubics between them then are from the split. */
    private final int joint;

    /** For each chart, its {@link ChartSet#leadRange}, and the leads of its centre. */
    private final float[][][] ranges;

    private final float[][] centres;

    ReferenceChirps(ChartFamily model) {
        this.model = model;
        set = model.charts();
        int[] all = IntStream.range(0, set.charts().size()).toArray();
        ranges = Arrays.stream(all).mapToObj(set::leadRange).toArray(float[][][]::new);
        centres = set.charts().stream().map(chart -> leads(chart.phase())).toArray(float[][]::new);
        reach = Arrays.stream(all)
                .mapToDouble(c -> length(extent(ranges[c], centres[c])) / 2)
                .reduce(REACH_CYCLES / model.band().high(), Math::max);
        split = SPLIT_SHARE * model.band().high();
        joint = Math.max(0, Quantiles.firstFrom(set.grid().hertz(), split) - 2);
        groups = cover(all, this::mayShare, this::group);
    }

    /** Greedy cover: the shortest chart that is left takes the longest that can serve it, and so do all that it can serve. */
    private static <T> List<T> cover(
            int[] charts, BiPredicate<Integer, Integer> serves, BiFunction<Integer, int[], T> part) {
        List<T> parts = new ArrayList<>();
        for (int[] left = charts; left.length > 0; ) {
            int place = left.length - 1;
            while (place > 0 && !serves.test(left[place], left[0])) {
                place--;
            }
            int chosen = left[place];
            int[] served = Arrays.stream(left)
                    .filter(c -> c == chosen || serves.test(chosen, c))
                    .toArray();
            parts.add(part.apply(chosen, served));
            left = Arrays.stream(left)
                    .filter(c -> Arrays.binarySearch(served, c) < 0)
                    .toArray();
        }
        return List.copyOf(parts);
    }

    private boolean mayShare(int shared, int chart) {
        return Math.abs(centres[chart][joint] - centres[shared][joint]) <= SHARED_LEAD_SHARE * reach
                && fits(chart, leads(joined(chart, shared)));
    }

    private Group group(int shared, int[] charts) {
        float[][] leads = new float[centres.length][];
        float before = 0;
        float after = 0;
        for (int chart : charts) {
            leads[chart] = leads(joined(chart, shared));
            before = Math.max(before, model.templates().get(chart).before());
            after = Math.max(after, model.templates().get(chart).after());
        }
        return new Group(
                new Template(allPass(set.charts().get(shared).phase()), before, after, 0),
                cover(
                        charts,
                        (reference, chart) -> fits(chart, leads[reference]),
                        (reference, served) -> reference(reference, joined(reference, shared), served)));
    }

    private Reference reference(int chart, float[] phase, int[] served) {
        float[] leads = leads(phase);
        double[] shifts = Arrays.stream(served)
                .mapToObj(c -> extent(ranges[c], leads))
                .mapToDouble(ends -> (ends[0] + ends[1]) / 2)
                .toArray();
        return new Reference(chart, phase, allPass(phase), served, shifts);
    }

    /** The phase of one chart's centre under the joint, turned to meet another's from there on. */
    private float[] joined(int lower, int upper) {
        float[] own = set.charts().get(lower).phase();
        float[] phase = set.charts().get(upper).phase().clone();
        for (int k = 0; k < joint; k++) {
            phase[k] = (float) ((double) own[k] - own[joint] + phase[joint]);
        }
        return phase;
    }

    private float[] leads(float[] phase) {
        return set.grid().leads(phase, 0);
    }

    private Waveform allPass(float[] phase) {
        float[] ones = new float[phase.length];
        Arrays.fill(ones, 1);
        return set.waveform(ones, phase);
    }

    /** The first test spares most charts the second. */
    private boolean fits(int chart, float[] reference) {
        return Math.abs(ranges[chart][0][0] - reference[0]) <= 4 * reach
                && length(extent(ranges[chart], reference)) <= 2 * reach;
    }

    private static double length(double[] extent) {
        return extent[1] - extent[0];
    }

    /** The least and the greatest lead of a chart's anchors over a reference. */
    private static double[] extent(float[][] range, float[] reference) {
        double[] ends = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (int k = 0; k < range[0].length; k++) {
            ends[0] = Math.min(ends[0], range[0][k] - reference[k]);
            ends[1] = Math.max(ends[1], range[1][k] - reference[k]);
        }
        return ends;
    }
}
