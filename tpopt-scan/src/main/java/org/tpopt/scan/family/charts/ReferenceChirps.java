package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.scan.family.Waveform;

/**
 * The first level of a search in charts. A template of minutes needs a long transform, but its ratio to a template of
 * nearly the same chirp is a short filter. So the data are dechirped by a few references, and each serves many charts.
 * This depends on the model alone. Immutable.
 *
 * @param reach the seconds on each side of its middle within which every chart's ratio to its reference lies
 */
record ReferenceChirps(List<Reference> references, double reach) {
    /**
     * In cycles at the top of the band. It is the longest that leaves two thirds of a block good. On builtin:bns, 200
     * was a seventh slower; 400, with fewer references, needs blocks twice as long, which leave the cache and gained nothing.
     */
    private static final double REACH_CYCLES = 280;

    /**
     * One reference, and the charts that it serves.
     *
     * @param chart the chart whose centre's phase it has
     * @param allPass that phase, at an amplitude of 1
     * @param shifts for each chart served, the seconds by which its ratio is delayed to put its middle at time 0
     */
    record Reference(int chart, Waveform allPass, int[] charts, double[] shifts) {}

    /** Greedy cover: the shortest chart that is left takes the longest reference that it can. */
    static ReferenceChirps of(ChartFamily model) {
        ChartSet set = model.charts();
        int count = set.charts().size();
        float[][][] ranges = new float[count][][];
        float[][] centres = new float[count][];
        double reach = REACH_CYCLES / model.band().high();
        for (int c = 0; c < count; c++) {
            ranges[c] = set.leadRange(c);
            centres[c] = set.grid().leads(set.charts().get(c).phase(), 0);
            double[] own = extent(ranges[c], centres[c]);
            reach = Math.max(reach, (own[1] - own[0]) / 2);
        }
        float[] ones = new float[set.grid().size()];
        Arrays.fill(ones, 1);
        boolean[] served = new boolean[count];
        double width = 2 * reach;
        List<Reference> references = new ArrayList<>();
        for (int first = 0; first < count; first++) {
            if (served[first]) {
                continue;
            }
            int chosen = first;
            for (int c = first; c < count && centres[c][0] - centres[first][0] <= width; c++) {
                chosen = !served[c] && fits(ranges[first], centres[c], width) ? c : chosen;
            }
            float[] leads = centres[chosen];
            int[] charts = IntStream.range(first, count)
                    .filter(c -> !served[c] && fits(ranges[c], leads, width))
                    .toArray();
            Arrays.stream(charts).forEach(c -> served[c] = true);
            double[] shifts = Arrays.stream(charts)
                    .mapToObj(c -> extent(ranges[c], leads))
                    .mapToDouble(ends -> (ends[0] + ends[1]) / 2)
                    .toArray();
            references.add(new Reference(
                    chosen, set.waveform(ones, set.charts().get(chosen).phase()), charts, shifts));
        }
        return new ReferenceChirps(List.copyOf(references), reach);
    }

    private static boolean fits(float[][] range, float[] reference, double width) {
        if (Math.abs(range[0][0] - reference[0]) > 2 * width) {
            return false;
        }
        double[] ends = extent(range, reference);
        return ends[1] - ends[0] <= width;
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
