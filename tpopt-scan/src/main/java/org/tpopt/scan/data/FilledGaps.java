package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Finds gaps that no longer look like gaps: they were bridged by a line or a curve, or filled and then filtered. What
 * gives them away is that most frequencies hold next to no noise.
 */
final class FilledGaps {

    /** Samples in a block whose power is judged: few, since a gap is found only to a block. */
    private static final int BLOCK_SAMPLES = 64;

    /** A gap has under this share of the usual power, for two blocks or more. */
    private static final double GAP_POWER_SHARE = 1e-4;

    /** Blocks this far under the loudest stretch hold only rounding, and have no say in what is usual. */
    private static final double ROUNDING_POWER_SHARE = 1e-9;

    /** Noise within this factor of the given or typical PSD is real, however loud some other stretch is. */
    private static final double PLAUSIBLE_FACTOR = 1e4;

    /** Quiet stretches that come more often than once in this many segments may be the pauses between signals. */
    private static final int RHYTHMIC_SEGMENTS = 4;

    /** Such stretches are gaps only if they have under this share of the usual power. */
    private static final double RHYTHMIC_GAP_POWER_SHARE = 1e-8;

    private FilledGaps() {}

    /** The gaps in some runs, in order. The quiet end of a taper is none, since the ends of a run are not searched. */
    static List<SampleRun> find(
            double[] samples, List<SampleRun> runs, SpanLayout layout, Band band, Optional<Spectrum> reference) {
        ShortSpectra spectra = new ShortSpectra(BLOCK_SAMPLES, layout.rate(), band, reference);
        List<double[]> levels = runs.stream()
                .map(run -> IntStream.range(0, spectra.blocks(run))
                        .mapToDouble(block -> spectra.level(samples, run, block, 0.5))
                        .toArray())
                .toList();
        double[] all = levels.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
        if (all.length == 0) {
            return List.of();
        }
        double least = GAP_POWER_SHARE * usual(all, layout.shortest() / BLOCK_SAMPLES, reference.isPresent());
        int taper = layout.segmentFor(all.length * BLOCK_SAMPLES) / 2;
        List<SampleRun> gaps = quiet(runs, levels, least, taper);
        boolean rhythmic = gaps.size() > 2 + all.length * BLOCK_SAMPLES / (RHYTHMIC_SEGMENTS * layout.segment());
        return rhythmic ? quiet(runs, levels, RHYTHMIC_GAP_POWER_SHARE / GAP_POWER_SHARE * least, taper) : gaps;
    }

    /** The median of sorted levels, without the gaps, which may be most of them. */
    private static double usual(double[] sorted, int stretch, boolean relative) {
        double median = sorted[sorted.length / 2];
        if (relative && median > 1 / PLAUSIBLE_FACTOR && median < PLAUSIBLE_FACTOR) {
            return median;
        }
        int first = Quantiles.firstFrom(sorted, ROUNDING_POWER_SHARE * sorted[Math.max(0, sorted.length - stretch)]);
        return sorted[(first + sorted.length) / 2];
    }

    private static List<SampleRun> quiet(List<SampleRun> runs, List<double[]> levels, double least, int taper) {
        List<SampleRun> gaps = new ArrayList<>();
        for (int i = 0; i < runs.size(); i++) {
            addQuiet(runs.get(i), levels.get(i), least, taper, gaps);
        }
        return gaps;
    }

    private static void addQuiet(SampleRun run, double[] levels, double least, int taper, List<SampleRun> gaps) {
        int first = 0;
        while (first < levels.length) {
            int end = first;
            while (end < levels.length && levels[end] <= least) {
                end++;
            }
            if (end - first >= 2 && Math.min(end, levels.length - first) * BLOCK_SAMPLES >= taper) {
                // The gap begins and ends somewhere in the blocks beside these.
                gaps.add(new SampleRun(
                        run.from() + Math.max(0, first - 1) * BLOCK_SAMPLES,
                        Math.min(run.to(), run.from() + (end + 1) * BLOCK_SAMPLES)));
            }
            first = end + 1;
        }
    }
}
