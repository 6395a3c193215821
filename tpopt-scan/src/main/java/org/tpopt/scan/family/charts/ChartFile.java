package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.family.Entries;
import org.tpopt.scan.family.FrequencyGrid;

/**
 * A {@link ChartSet} as entries of a model file. Each float32 entry holds every {@link PhaseChart}'s component of that name
 * in turn. A saved background holds a hash of the entries, so their order must not change.
 *
 * <pre>
 * charts.frequencies                 float64, hertz
 * charts.parameters                  a table of one row: 1 where the samples hold a parameter's logarithm
 * charts.anchorCount, .sampleCount   int32 for each chart
 * charts.amplitude, .phase, .jacobian, .bounds, .anchors, .screenTop, .samples
 * </pre>
 *
 * If any chart has {@link ChartHarmonics}, these follow.
 *
 * <pre>
 * charts.harmonicCount               int32 for each chart: 0, or the same as for the others
 * charts.harmonics.curves, .samples
 * </pre>
 */
final class ChartFile {
    private ChartFile() {}

    static void store(ModelData data, ChartSet set) {
        List<PhaseChart> charts = set.charts();
        BiConsumer<String, Function<PhaseChart, float[]>> put =
                (name, part) -> data.put(name, Entries.join(charts, part));
        double[] logarithmic = Arrays.stream(set.logarithmic()).asDoubleStream().toArray();
        data.put("charts.frequencies", set.grid().hertz());
        data.put("charts.parameters", new Table(set.names(), 1, logarithmic));
        data.put("charts.anchorCount", rowCounts(charts, PhaseChart::anchors));
        put.accept("charts.amplitude", PhaseChart::amplitude);
        put.accept("charts.phase", PhaseChart::phase);
        put.accept("charts.jacobian", chart -> chart.jacobian().data());
        put.accept("charts.bounds", chart -> chart.bounds().data());
        put.accept("charts.anchors", chart -> chart.anchors().data());
        put.accept("charts.screenTop", chart -> new float[] {chart.screenTop()});
        data.put("charts.sampleCount", rowCounts(charts, PhaseChart::samples));
        put.accept("charts.samples", chart -> chart.samples().data());
        if (set.harmonicCount() > 0) {
            data.put(
                    "charts.harmonicCount",
                    charts.stream().mapToInt(chart -> chart.harmonics().count()).toArray());
            put.accept(
                    "charts.harmonics.curves",
                    chart -> chart.harmonics().curves().data());
            put.accept(
                    "charts.harmonics.samples",
                    chart -> chart.harmonics().samples().data());
        }
    }

    private static int[] rowCounts(List<PhaseChart> charts, Function<PhaseChart, Matrix> part) {
        return charts.stream().map(part).mapToInt(Matrix::rows).toArray();
    }

    static ChartSet load(ModelData data) {
        double[] hertz = data.doubles("charts.frequencies");
        int size = hertz.length;
        data.require(
                size >= 4 && hertz[0] > 0 && IntStream.range(1, size).allMatch(k -> hertz[k] > hertz[k - 1]),
                "charts.frequencies");
        Table parameters = data.table("charts.parameters");
        data.require(parameters.rows() == 1, "charts.parameters");
        int width = parameters.names().size();
        int[] counts = data.ints("charts.anchorCount");
        data.require(counts.length > 0 && Arrays.stream(counts).allMatch(count -> count > 0), "charts.anchorCount");
        int d = PhaseChart.DIMENSION;
        Matrix amplitudes = rows(data, "charts.amplitude", counts.length, size);
        Matrix phases = rows(data, "charts.phase", counts.length, size);
        Matrix jacobians = rows(data, "charts.jacobian", counts.length * (long) d, size);
        Matrix bounds = rows(data, "charts.bounds", 2L * counts.length, d);
        Matrix anchors = rows(
                data, "charts.anchors", Arrays.stream(counts).asLongStream().sum(), d);
        Matrix tops = rows(data, "charts.screenTop", counts.length, 1);
        int[] sampleCounts = data.ints("charts.sampleCount");
        data.require(
                sampleCounts.length == counts.length
                        && Arrays.stream(sampleCounts).allMatch(count -> count > 0),
                "charts.sampleCount");
        Matrix samples = rows(
                data,
                "charts.samples",
                Arrays.stream(sampleCounts).asLongStream().sum(),
                d + width);
        float[] examples = Entries.examples(data, counts.length);
        List<ChartHarmonics> harmonics = harmonics(data, sampleCounts, size);
        List<PhaseChart> charts = new ArrayList<>();
        for (int i = 0, first = 0, sample = 0; i < counts.length; first += counts[i], sample += sampleCounts[i++]) {
            charts.add(new PhaseChart(
                    amplitudes.row(i),
                    phases.row(i),
                    jacobians.slice(i * d, (i + 1) * d),
                    bounds.slice(2 * i, 2 * i + 2),
                    anchors.slice(first, first + counts[i]),
                    tops.get(i, 0),
                    samples.slice(sample, sample + sampleCounts[i]),
                    examples[i],
                    harmonics.get(i)));
        }
        int[] logarithmic =
                IntStream.range(0, width).map(p -> (int) parameters.get(0, p)).toArray();
        return new ChartSet(new FrequencyGrid(hertz), List.copyOf(charts), parameters.names(), logarithmic);
    }

    /** Takes how many samples each chart has, and the size of the grid. */
    private static List<ChartHarmonics> harmonics(ModelData data, int[] sampleCounts, int size) {
        if (!data.has("charts.harmonicCount")) {
            return Collections.nCopies(sampleCounts.length, ChartHarmonics.NONE);
        }
        int[] counts = data.ints("charts.harmonicCount");
        int most = Arrays.stream(counts).max().orElse(0);
        data.require(
                counts.length == sampleCounts.length
                        && most > 0
                        && Arrays.stream(counts).allMatch(count -> count == 0 || count == most),
                "charts.harmonicCount");
        Matrix curves = rows(
                data,
                "charts.harmonics.curves",
                Arrays.stream(counts).asLongStream().sum() * ChartHarmonics.ROWS,
                size);
        Matrix samples = rows(
                data,
                "charts.harmonics.samples",
                IntStream.range(0, counts.length)
                        .mapToLong(i -> counts[i] == 0 ? 0 : sampleCounts[i])
                        .sum(),
                PhaseChart.DIMENSION + most);
        List<ChartHarmonics> harmonics = new ArrayList<>();
        for (int i = 0, curve = 0, sample = 0; i < counts.length; i++) {
            ChartHarmonics own = counts[i] == 0
                    ? ChartHarmonics.NONE
                    : new ChartHarmonics(
                            curves.slice(curve, curve + most * ChartHarmonics.ROWS),
                            samples.slice(sample, sample + sampleCounts[i]));
            harmonics.add(own);
            curve += own.curves().rows();
            sample += own.samples().rows();
        }
        return harmonics;
    }

    private static Matrix rows(ModelData data, String name, long rows, int columns) {
        float[] values = data.floats(name);
        data.require(
                values.length == rows * columns
                        && IntStream.range(0, values.length).allMatch(i -> Float.isFinite(values[i])),
                name);
        return Matrix.wrap((int) rows, columns, values);
    }
}
