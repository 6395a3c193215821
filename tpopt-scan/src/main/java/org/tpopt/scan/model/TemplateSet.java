package org.tpopt.scan.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.ScanModel;

/**
 * What a {@link ScanModel} holds. Nothing in it depends on a recording's rate or spectrum.
 *
 * @param band the frequencies that are searched
 * @param parameters a row of physical parameters for each template; it may have no columns
 * @param cells for each anchor, the templates that are tried where it responds, itself first
 */
public record TemplateSet(
        double sampleRate,
        Band band,
        List<Template> templates,
        Table parameters,
        List<Links> cells,
        Map<String, String> provenance,
        double longestSeconds)
        implements ScanModel {
    /** So few anchors cost less than conditioning the data does, so nothing is gained by being sparing with them. */
    public static final int FEW_ANCHORS = 16;

    /** Cycles at the top of the band in the widest default clustering window: PyCBC's usual second, at 450 Hz. */
    private static final double WIDEST_CLUSTER_CYCLES = 450;

    TemplateSet(
            double sampleRate,
            Band band,
            List<Template> templates,
            Table parameters,
            List<Links> cells,
            Map<String, String> provenance) {
        this(
                sampleRate,
                band,
                templates,
                parameters,
                cells,
                Collections.unmodifiableMap(provenance),
                templates.stream().mapToDouble(Template::duration).max().orElse(0));
    }

    /** The interface is sealed, so every model is one of these. */
    public static TemplateSet of(ScanModel model) {
        return (TemplateSet) model;
    }

    /** Short enough to part signals that abut. */
    @Override
    public double clusterWindow() {
        return Math.min(0.3 * longestSeconds, WIDEST_CLUSTER_CYCLES / band.high());
    }

    public Waveform waveform(int template) {
        return templates.get(template).waveform();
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
        facts.put("starts", cells.size());
        facts.put("columns", parameters.names());
        facts.put("provenance", provenance);
        return facts;
    }

    @Override
    public String toString() {
        return "a scan model of " + templates.size() + " templates";
    }
}
