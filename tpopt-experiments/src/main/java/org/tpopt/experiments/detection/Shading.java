package org.tpopt.experiments.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure.Series;
import org.tpopt.report.Figure.Style;
import org.tpopt.report.Numbers;

/** Points with a value each, to be drawn in the colours of a scale. The legend is the colour bar. */
record Shading(double[] x, double[] y, double[] values) {
    private static final int TILES = 30;

    /** The mean value in each occupied tile of a regular grid. */
    Shading tiled() {
        DoubleSummaryStatistics across = Arrays.stream(x).summaryStatistics();
        DoubleSummaryStatistics up = Arrays.stream(y).summaryStatistics();
        double width = (across.getMax() - across.getMin()) / (TILES - 1);
        double height = (up.getMax() - up.getMin()) / (TILES - 1);
        double[] sums = new double[TILES * TILES];
        int[] counts = new int[TILES * TILES];
        for (int i = 0; i < x.length; i++) {
            int tile = (int)
                    (Math.round((x[i] - across.getMin()) / width) * TILES + Math.round((y[i] - up.getMin()) / height));
            sums[tile] += values[i];
            counts[tile]++;
        }
        int[] filled = IntStream.range(0, counts.length)
                .filter(tile -> counts[tile] > 0)
                .toArray();
        return new Shading(
                Arrays.stream(filled)
                        .mapToDouble(tile -> across.getMin() + width * Math.floorDiv(tile, TILES))
                        .toArray(),
                Arrays.stream(filled)
                        .mapToDouble(tile -> up.getMin() + height * (tile % TILES))
                        .toArray(),
                Arrays.stream(filled)
                        .mapToDouble(tile -> sums[tile] / counts[tile])
                        .toArray());
    }

    /** A series for each step of the scale, the highest first. */
    List<Series> series(Style style) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        int steps = Colours.SCALE.size();
        double step = (range.getMax() - range.getMin()) / steps;
        int decimals = step > 0 ? (int) Math.max(0, Math.min(12, 1 - Math.floor(Math.log10(step)))) : 2;
        List<Series> series = new ArrayList<>();
        for (int level = steps - 1; level >= 0; level--) {
            int wanted = level;
            int[] members = IntStream.range(0, values.length)
                    .filter(i -> Math.min(steps - 1, (int) ((values[i] - range.getMin()) / step)) == wanted)
                    .toArray();
            double low = range.getMin() + level * step;
            series.add(Series.of(
                    Numbers.fixed(low, decimals) + " to " + Numbers.fixed(low + step, decimals),
                    style,
                    Colours.SCALE.get(level),
                    Arrays.stream(members).mapToDouble(i -> x[i]).toArray(),
                    Arrays.stream(members).mapToDouble(i -> y[i]).toArray()));
        }
        return series;
    }
}
