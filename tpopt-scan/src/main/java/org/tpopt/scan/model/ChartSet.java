package org.tpopt.scan.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;

/** The charts of a model, shortest signals first. A model whose templates are its examples has none. */
public record ChartSet(FrequencyGrid grid, List<PhaseChart> charts, ChartParameters parameters) {
    static final ChartSet NONE = new ChartSet(new FrequencyGrid(new double[0]), List.of(), List.of(), new int[0]);

    /** Radians by which a straight piece of a {@link Waveform} may miss the phase: a mismatch of 1e-5. */
    private static final double TOLERANCE = 0.015;

    /** A {@link Waveform}'s bins up to the top of the grid: enough for the knots of an hour's chirp. */
    private static final int BINS = 1 << 19;

    /**
     * Takes the physical parameters' names.
     *
     * @param logarithmic for each, 1 if the charts hold its logarithm, and else 0
     */
    public ChartSet(FrequencyGrid grid, List<PhaseChart> charts, List<String> names, int[] logarithmic) {
        this(grid, charts, new ChartParameters(charts, names, logarithmic));
    }

    public boolean isEmpty() {
        return charts.isEmpty();
    }

    /** The template at x. */
    public Waveform waveform(int chart, float[] x) {
        return waveform(charts.get(chart).amplitude(), charts.get(chart).phaseAt(x));
    }

    /** Any amplitude and phase on the grid, with knots as close as the phase's curvature asks. */
    public Waveform waveform(float[] amplitude, float[] phase) {
        double[] hertz = grid.hertz();
        double step = hertz[hertz.length - 1] / BINS;
        float[] leads = grid.leads(phase, 0);
        IntStream.Builder knots = IntStream.builder().add((int) (hertz[0] / step));
        for (int k = 1; k < hertz.length; k++) {
            // A chord over a width w misses a curve by w^2 / 8 times its second derivative.
            double width = hertz[k] - hertz[k - 1];
            double curvature = 2 * Math.PI * Math.abs(leads[k] - leads[k - 1]) / width;
            int pieces = (int) Math.ceil(width * Math.sqrt(curvature / (8 * TOLERANCE))) + 1;
            for (int piece = 1; piece <= pieces; piece++) {
                knots.add((int) Math.round((hertz[k - 1] + width * piece / pieces) / step));
            }
        }
        int[] bins = knots.build().distinct().toArray();
        FrequencyGrid.Stencil stencil =
                grid.stencil(Arrays.stream(bins).mapToDouble(bin -> bin * step).toArray());
        float[] amplitudes = new float[bins.length];
        float[] turns = new float[bins.length];
        for (int i = 0; i < bins.length; i++) {
            amplitudes[i] = (float) Math.max(0, stencil.at(i, amplitude, 0));
            turns[i] = (float) (stencil.at(i, phase, 0) / (2 * Math.PI));
        }
        return new Waveform(step, bins, amplitudes, turns);
    }

    /** Two rows: at each frequency that a chart reaches, the least and the greatest lead among its anchors. */
    public float[][] leadRange(int index) {
        PhaseChart chart = charts.get(index);
        float[] centre = grid.leads(chart.phase(), 0);
        float[][] slopes = new float[PhaseChart.DIMENSION][];
        Arrays.setAll(slopes, j -> grid.leads(chart.jacobian().data(), j * grid.size()));
        int reach = PhaseChart.reach(chart.amplitude());
        float[][] range = {Arrays.copyOf(centre, reach), Arrays.copyOf(centre, reach)};
        for (int anchor = 0; anchor < chart.anchors().rows(); anchor++) {
            for (int k = 0; k < reach; k++) {
                float lead = centre[k];
                for (int j = 0; j < PhaseChart.DIMENSION; j++) {
                    lead += chart.anchors().get(anchor, j) * slopes[j][k];
                }
                range[0][k] = Math.min(range[0][k], lead);
                range[1][k] = Math.max(range[1][k], lead);
            }
        }
        return range;
    }

    public int anchors() {
        return charts.stream().mapToInt(chart -> chart.anchors().rows()).sum();
    }

    /** Each chart's centre stands for it wherever one template is enough. */
    public TemplateSet model(double sampleRate, Band band, Map<String, String> provenance) {
        float[] centre = new float[PhaseChart.DIMENSION];
        // Room for a ringdown.
        float slack = (float) (45 / band.high());
        List<Template> templates = new ArrayList<>();
        List<Links> cells = new ArrayList<>();
        DoubleStream.Builder values = DoubleStream.builder();
        for (int i = 0; i < charts.size(); i++) {
            float[][] range = leadRange(i);
            float before = 0;
            float after = 0;
            for (int k = 0; k < range[0].length; k++) {
                before = Math.max(before, range[1][k]);
                after = Math.max(after, -range[0][k]);
            }
            templates.add(new Template(
                    waveform(i, centre),
                    before + slack,
                    after + slack,
                    new Links(new int[0], new float[0]),
                    charts.get(i).examples()));
            cells.add(new Links(new int[] {i}, new float[1]));
            Arrays.stream(parameters.ofNearestSample(i, centre)).forEach(values);
        }
        Table nearest =
                new Table(parameters.names, charts.size(), values.build().toArray());
        return new TemplateSet(sampleRate, band, List.copyOf(templates), nearest, List.copyOf(cells), this, provenance);
    }

    void store(ModelData data) {
        data.put("charts.frequencies", grid.hertz())
                .put(
                        "charts.parameters",
                        new Table(
                                parameters.names,
                                1,
                                Arrays.stream(parameters.logarithmic)
                                        .asDoubleStream()
                                        .toArray()))
                .put(
                        "charts.anchorCount",
                        charts.stream()
                                .mapToInt(chart -> chart.anchors().rows())
                                .toArray())
                .put("charts.amplitude", ScanModelFile.join(charts, PhaseChart::amplitude))
                .put("charts.phase", ScanModelFile.join(charts, PhaseChart::phase))
                .put(
                        "charts.jacobian",
                        ScanModelFile.join(charts, chart -> chart.jacobian().data()))
                .put(
                        "charts.bounds",
                        ScanModelFile.join(charts, chart -> chart.bounds().data()))
                .put(
                        "charts.anchors",
                        ScanModelFile.join(charts, chart -> chart.anchors().data()))
                .put("charts.screenTop", ScanModelFile.join(charts, chart -> new float[] {chart.screenTop()}))
                .put(
                        "charts.sampleCount",
                        charts.stream()
                                .mapToInt(chart -> chart.samples().rows())
                                .toArray())
                .put(
                        "charts.samples",
                        ScanModelFile.join(charts, chart -> chart.samples().data()));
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
        float[] examples = ScanModelFile.examples(data, counts.length);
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
                    examples[i]));
        }
        int[] logarithmic =
                IntStream.range(0, width).map(p -> (int) parameters.get(0, p)).toArray();
        return new ChartSet(new FrequencyGrid(hertz), List.copyOf(charts), parameters.names(), logarithmic);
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
