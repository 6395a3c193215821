package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Where a spectrum lies far under a reference of the shape that unfiltered noise would have. Their ratio is about level
 * over a <em>plateau</em>. Real noise often rises far above that, but only a filter makes it fall steeply below.
 *
 * @param unfiltered in each bin, the smooth power that the noise would have had
 * @param stopped the bins that a filter has all but emptied
 */
record Stopbands(double[] unfiltered, BitSet stopped) {
    /** The most by which the ratio varies over a plateau. This and the next few are logarithms of power. */
    private static final double PLATEAU_LOG_RANGE = Math.log(10);

    /** A plateau this far under another is the floor of a stopband: its ripple, or rounding. */
    private static final double FLOOR_LOG_DEPTH = Math.log(3000);

    /** A stopband lies this far under the plateau. Real detectors' spectra come down to half its level. */
    private static final double STOPBAND_LOG_DEPTH = Math.log(3);

    /** A filter's edge falls by this much in an octave, or faster: as the cube of the frequency. */
    private static final double EDGE_LOG_SLOPE = Math.log(8);

    /**
     * At an edge the power itself falls by this much too, which tells it from an instrument that is unusually good
     * there.
     */
    private static final double EDGE_LOG_FALL = Math.log(1.5);

    /** One bin of an estimate from 15 segments is this far too low about once in a million. */
    private static final double NOTCH_LOG_DEPTH = Math.log(10);

    /**
     * Noise this far under the plateau is better than an instrument of the expected kind can be, however gentle its
     * edge.
     */
    private static final double IMPLAUSIBLE_LOG_DEPTH = Math.log(6);

    /** The least width of a plateau: a few cells, since any two may be level by chance. */
    private static final double NARROWEST_OCTAVES = 0.4;

    /** A dip whose bottom is this wide, and no deeper than a stopband's floor, is taken for real noise. */
    private static final double NOISE_FLOOR_OCTAVES = 0.8;

    /** Cells {@code first} to {@code last}, and their median. */
    record Plateau(int first, int last, double level) {}

    /**
     * Empty if the spectrum is nowhere like the reference. Both are above zero in the cells' bins.
     *
     * @param typical whether the reference is the noise of real instruments, and not a mere shape
     */
    static Optional<Stopbands> find(Cells cells, double[] power, double[] reference, boolean typical) {
        double[] ratios = runningMedian(cells.medians(k -> Math.log(power[k] / reference[k])));
        return plateau(cells, ratios, PLATEAU_LOG_RANGE).map(plateau -> {
            double[] filled =
                    fill(cells, ratios, runningMedian(cells.medians(k -> Math.log(power[k]))), plateau, typical);
            double[] smooth = cells.spread(filled, power.length);
            double[] unfiltered = new double[power.length];
            BitSet stopped = new BitSet();
            for (int cell = 0; cell < cells.count(); cell++) {
                boolean broad = filled[cell] > ratios[cell];
                cells.bins(cell).forEach(k -> {
                    double ratio = Math.log(power[k] / reference[k]);
                    unfiltered[k] = reference[k] * Math.exp(smooth[k]);
                    stopped.set(
                            k,
                            ratio < smooth[k] - (broad ? STOPBAND_LOG_DEPTH : NOTCH_LOG_DEPTH)
                                    && (broad || ratio < plateau.level() - STOPBAND_LOG_DEPTH));
                });
            }
            return new Stopbands(unfiltered, stopped);
        });
    }

    /** The widest run of cells whose values lie within {@code range}, and that is not the floor of a stopband. */
    static Optional<Plateau> plateau(Cells cells, double[] values, double range) {
        List<Plateau> found = new ArrayList<>();
        for (int first = 0; first < values.length; first++) {
            DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
            int end = first;
            for (; end < values.length; end++) {
                seen.accept(values[end]);
                if (seen.getMax() - seen.getMin() > range) {
                    break;
                }
            }
            if (cells.octaves(first, end - 1) >= NARROWEST_OCTAVES) {
                found.add(new Plateau(first, end - 1, Quantiles.of(Arrays.copyOfRange(values, first, end), 0.5)));
            }
        }
        double highest = found.stream().mapToDouble(Plateau::level).max().orElse(0);
        return found.stream()
                .filter(one -> one.level() > highest - FLOOR_LOG_DEPTH)
                .max(Comparator.comparingDouble(one -> cells.octaves(one.first(), one.last())));
    }

    /** The ratios, with each valley that a filter made filled up to its lower rim. */
    private static double[] fill(Cells cells, double[] ratios, double[] powers, Plateau plateau, boolean typical) {
        double[] filled = ratios.clone();
        int from = 0;
        while (from < ratios.length) {
            int end = from;
            while (end < ratios.length && ratios[end] < plateau.level() - STOPBAND_LOG_DEPTH) {
                end++;
            }
            boolean steep =
                    IntStream.range(from, end).anyMatch(cell -> isUnderAnEdge(cells, ratios, powers, cell, plateau));
            // A gentle high-pass has no steep edge. But an instrument like the typical one is never that good at the
            // bottom.
            boolean tooGood = typical
                    && end <= plateau.last()
                    && plateau.level() > -PLATEAU_LOG_RANGE
                    && plateau.level() < FLOOR_LOG_DEPTH
                    && Arrays.stream(ratios, from, end)
                            .anyMatch(ratio -> ratio < plateau.level() - IMPLAUSIBLE_LOG_DEPTH);
            if (tooGood || (steep && !hasNoiseFloor(cells, ratios, from, end, plateau))) {
                int left = rim(cells, ratios, from - 1, -1);
                int right = rim(cells, ratios, end, 1);
                double top = IntStream.of(left, right)
                        .filter(cell -> cell >= 0 && cell < ratios.length)
                        .mapToDouble(cell -> Math.max(ratios[cell], plateau.level()))
                        .min()
                        .orElseThrow();
                IntStream.range(left + 1, right).forEach(cell -> filled[cell] = Math.max(filled[cell], top));
            }
            from = end + 1;
        }
        return filled;
    }

    /** Whether a valley lies beside a resonance: it levels out for an octave, and not as far down as a stopband would. */
    private static boolean hasNoiseFloor(Cells cells, double[] ratios, int from, int end, Plateau plateau) {
        double bottom = Arrays.stream(ratios, from, end).min().orElseThrow();
        IntSummaryStatistics floor = IntStream.range(from, end)
                .filter(cell -> ratios[cell] < bottom + STOPBAND_LOG_DEPTH)
                .summaryStatistics();
        return bottom > plateau.level() - FLOOR_LOG_DEPTH
                && cells.octaves(floor.getMin(), floor.getMax()) >= NOISE_FLOOR_OCTAVES;
    }

    private static boolean isUnderAnEdge(Cells cells, double[] ratios, double[] powers, int cell, Plateau plateau) {
        int step = 2 * cell < plateau.first() + plateau.last() ? 1 : -1;
        for (int above = cell + step;
                above >= 0 && above < ratios.length && cells.octaves(cell, above - step) < 0.9;
                above += step) {
            if (ratios[above] - ratios[cell] > EDGE_LOG_SLOPE && powers[above] - powers[cell] > EDGE_LOG_FALL) {
                return true;
            }
        }
        return false;
    }

    /** Climbs from a cell for as long as that is steep. A start beyond the cells stays there. */
    private static int rim(Cells cells, double[] ratios, int start, int step) {
        int cell = start;
        while (Math.min(cell, cell + step) >= 0
                && Math.max(cell, cell + step) < ratios.length
                && ratios[cell + step] - ratios[cell] > EDGE_LOG_SLOPE * cells.octaves(cell, cell + step)) {
            cell += step;
        }
        return cell;
    }

    /** Over five cells, or as many as lie evenly about one, so that a slope is kept and a cluster of lines is not. */
    private static double[] runningMedian(double[] values) {
        double[] medians = new double[values.length];
        Arrays.setAll(medians, cell -> {
            int reach = Math.min(2, Math.min(cell, values.length - 1 - cell));
            return Quantiles.of(Arrays.copyOfRange(values, cell - reach, cell + reach + 1), 0.5);
        });
        return medians;
    }
}
