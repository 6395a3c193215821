package org.tpopt.scan.data;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Some bins of a spectrum, grouped into cells about an eighth of an octave wide. Medians over cells show the broad shape
 * of a spectrum, without its lines or the scatter of its estimate.
 */
final class Cells {

    /** A cell's top frequency over its bottom: an eighth of an octave, far wider than a line. */
    private static final double WIDTH_RATIO = Math.pow(2, 1 / 8.0);

    /** The least width of a cell: a median of fewer bins cannot leave a line out. */
    private static final int FEWEST_BINS = 3;

    private final int[] bins;
    private final double spacing;

    /** Cell c holds {@code bins[edges[c]]} up to {@code bins[edges[c + 1]]}. */
    private final int[] edges;

    /** Takes one or more rising bins, above zero and {@code spacing} hertz wide. */
    Cells(int[] bins, double spacing) {
        this.bins = bins;
        this.spacing = spacing;
        IntStream.Builder starts = IntStream.builder().add(0);
        int start = 0;
        for (int i = FEWEST_BINS; i + FEWEST_BINS <= bins.length; i++) {
            if (i - start >= FEWEST_BINS && bins[i] >= WIDTH_RATIO * bins[start]) {
                start = i;
                starts.add(i);
            }
        }
        edges = starts.add(bins.length).build().toArray();
    }

    double spacing() {
        return spacing;
    }

    int count() {
        return edges.length - 1;
    }

    IntStream bins() {
        return Arrays.stream(bins);
    }

    IntStream bins(int cell) {
        return Arrays.stream(bins, edges[cell], edges[cell + 1]);
    }

    /** The frequencies of cells {@code first} to {@code last}. */
    Band band(int first, int last) {
        return new Band(bins[edges[first]] * spacing, bins[edges[last + 1] - 1] * spacing);
    }

    /** The octaves between the middles of two cells. */
    double octaves(int one, int other) {
        return Math.abs(Math.log((double) middle(one) / middle(other))) / Math.log(2);
    }

    /** The median of a function of the bin, in each cell. */
    double[] medians(IntToDoubleFunction value) {
        return IntStream.range(0, count())
                .mapToDouble(cell -> Quantiles.of(bins(cell).mapToDouble(value).toArray(), 0.5))
                .toArray();
    }

    /** Values of the cells, drawn straight from middle to middle, in each bin of a spectrum of {@code length}. */
    double[] spread(double[] values, int length) {
        double[] spread = new double[length];
        for (int cell = 0; cell < count(); cell++) {
            for (int i = edges[cell]; i < edges[cell + 1]; i++) {
                int k = bins[i];
                int other = Math.max(0, Math.min(count() - 1, k < middle(cell) ? cell - 1 : cell + 1));
                double part = other == cell ? 0 : (k - middle(cell)) / (double) (middle(other) - middle(cell));
                spread[k] = values[cell] + part * (values[other] - values[cell]);
            }
        }
        return spread;
    }

    private int middle(int cell) {
        return bins[(edges[cell] + edges[cell + 1]) / 2];
    }
}
