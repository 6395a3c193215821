package org.tpopt.scan.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.ScanModel;

/**
 * What a {@link ScanModel} holds. Nothing in it depends on a recording's rate or spectrum.
 *
 * @param band the frequencies that are searched
 * @param parameters a row of physical parameters for each template; it may have no columns
 * @param cells for each anchor, the templates that are tried where it responds, itself first
 * @param charts if there are any, the search descends in them, and the templates are only their centres
 * @param typicalNoise the smooth shape of the spectrum that it was fitted for, by which a filtered recording is told
 */
public record TemplateSet(
        double sampleRate,
        Band band,
        List<Template> templates,
        Table parameters,
        List<Links> cells,
        ChartSet charts,
        Map<String, String> provenance,
        double longestSeconds,
        Optional<Spectrum> typicalNoise)
        implements ScanModel {
    /** The entry of the provenance that says which signals the model was fitted to. */
    public static final String COVERS = "covers";

    /** So few anchors cost less than conditioning the data does, so nothing is gained by being sparing with them. */
    public static final int FEW_ANCHORS = 16;

    /** Cycles at the top of the band in the widest default clustering window: PyCBC's usual second, at 450 Hz. */
    private static final double WIDEST_CLUSTER_CYCLES = 450;

    private static final int RANGES_SHOWN = 5;

    /** Beyond this many anchors, the clustering window narrows in proportion, down to a tenth. */
    private static final double MANY_ANCHORS = 2500;

    TemplateSet(
            double sampleRate,
            Band band,
            List<Template> templates,
            Table parameters,
            List<Links> cells,
            ChartSet charts,
            Map<String, String> provenance) {
        this(
                sampleRate,
                band,
                templates,
                parameters,
                cells,
                charts,
                Collections.unmodifiableMap(provenance),
                templates.stream().mapToDouble(Template::duration).max().orElse(0),
                Optional.empty());
    }

    /**
     * Every model but one that was fitted to marks is one of these.
     *
     * @throws InputException for such a one
     */
    public static TemplateSet of(ScanModel model) {
        if (model instanceof TemplateSet templates) {
            return templates;
        }
        throw new InputException(
                "This model was fitted to marks, and serves only to scan. Give one that was fitted to examples.");
    }

    /** The same model, for noise like this. */
    public TemplateSet withTypicalNoise(Optional<Spectrum> noise) {
        return new TemplateSet(
                sampleRate, band, templates, parameters, cells, charts, provenance, longestSeconds, noise);
    }

    /** The anchors' mean share of their squared SNR at each multiple of {@code spacing} hertz, under these gains. */
    public double[] meanShares(double spacing, float[] gains) {
        double[] shares = new double[gains.length];
        for (int anchor : anchors()) {
            float[] unit = waveform(anchor).unit(0, spacing, gains);
            for (int i = 0; i < unit.length; i++) {
                shares[i >> 1] += (double) unit[i] * unit[i] / cells.size();
            }
        }
        return shares;
    }

    /** The seconds around a peak that hold most of a signal's power, and are short enough to part signals that abut. */
    public double signalWindow() {
        return Math.min(0.3 * longestSeconds, WIDEST_CLUSTER_CYCLES / band.high());
    }

    /** Seconds by which the peaks of two templates that fit one weak signal may differ. */
    public double timeError() {
        return signalWindow() / 10;
    }

    /** Many anchors raise so many noise triggers that a wide window would let one of them hide a weak signal. */
    @Override
    public double clusterWindow() {
        return signalWindow() * Math.max(0.1, Math.min(1, MANY_ANCHORS / (1.0 + charts.anchors())));
    }

    public Waveform waveform(int template) {
        return templates.get(template).waveform();
    }

    public Waveform waveform(TemplatePoint point) {
        return charts.isEmpty() ? waveform(point.template()) : charts.waveform(point.template(), point.x());
    }

    /** A stored template as a member of the family: an example, or a chart's centre. */
    public TemplatePoint centre(int template) {
        return new TemplatePoint(template, new float[charts.isEmpty() ? 0 : PhaseChart.DIMENSION]);
    }

    /** How long a member lasts from the bottom of the band to its peak. */
    public double secondsBeforePeak(TemplatePoint point) {
        return charts.isEmpty()
                ? templates.get(point.template()).before()
                : Math.max(
                        0,
                        charts.grid()
                                .leads(charts.charts().get(point.template()).phaseAt(point.x()), 0)[0]);
    }

    /** A stored template's row of the table of parameters. A chart's is that of the example nearest its centre. */
    public double[] parameters(int template) {
        return IntStream.range(0, parameters.names().size())
                .mapToDouble(column -> parameters.get(template, column))
                .toArray();
    }

    /** The physical parameters, in the order of the table's columns. */
    public double[] parameters(TemplatePoint point) {
        return charts.isEmpty()
                ? parameters(point.template())
                : charts.parameters().at(point.template(), point.x());
    }

    /** The same by name. Of columns that share a name, the first counts. */
    public Map<String, Double> namedParameters(TemplatePoint point) {
        Map<String, Double> named = new LinkedHashMap<>();
        double[] values = parameters(point);
        for (int column = 0; column < values.length; column++) {
            named.putIfAbsent(parameters.names().get(column), values[column]);
        }
        return named;
    }

    /** Which signals it finds, as the end of a sentence. */
    public String covers() {
        return Objects.requireNonNullElseGet(provenance.get(COVERS), () -> ranges(parameters));
    }

    /** The range of each of the first few parameters of some examples. */
    public static String ranges(Table parameters) {
        return parameters.names().isEmpty()
                ? "signals like its examples"
                : IntStream.range(0, Math.min(RANGES_SHOWN, parameters.names().size()))
                        .mapToObj(column -> {
                            DoubleSummaryStatistics range = IntStream.range(0, parameters.rows())
                                    .mapToDouble(row -> parameters.get(row, column))
                                    .summaryStatistics();
                            return String.format(
                                    Locale.ROOT,
                                    "%s %.3g to %.3g",
                                    parameters.names().get(column),
                                    range.getMin(),
                                    range.getMax());
                        })
                        .collect(Collectors.joining(", "));
    }

    /** The index of each cell's anchor among the templates. */
    public int[] anchors() {
        return cells.stream().mapToInt(cell -> cell.templates()[0]).toArray();
    }

    @Override
    public void save(Path file) throws IOException {
        ModelFile.write(file, ScanModelFile.encode(this));
    }

    @Override
    public Map<String, Object> describe() {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("kind", ScanModelFile.KIND);
        facts.put("sampleRate", sampleRate);
        facts.put("lowFrequency", band.low());
        facts.put("highFrequency", band.high());
        facts.put("longestSeconds", longestSeconds);
        facts.put("clusterWindow", clusterWindow());
        facts.put("templates", templates.size());
        facts.put("starts", charts.isEmpty() ? cells.size() : charts.anchors());
        facts.put("columns", parameters.names());
        facts.put("provenance", provenance);
        facts.put("charts", charts.charts().size());
        return facts;
    }

    @Override
    public String toString() {
        return "a scan model of " + templates.size() + " templates";
    }
}
