package org.tpopt.scan.model;

import java.util.List;
import java.util.Map;
import org.tpopt.api.Table;

/**
 * A signal family, prepared for searching long recordings. Nothing in it depends on a recording's rate or spectrum.
 *
 * @param rate samples a second of the examples
 * @param band the frequencies that are searched
 * @param parameters a row of physical parameters for each template; it may have no columns
 * @param cells for each start, the templates that are tried where it rings, itself first
 */
public record ScanModel(
        double rate,
        Band band,
        List<Template> templates,
        Table parameters,
        List<Links> cells,
        Map<String, String> provenance) {
    /** So few starts cost less than conditioning the data does, so nothing is gained by being sparing with them. */
    public static final int FEW_STARTS = 16;

    /** Cycles at the top of the band in the widest default clustering window. */
    private static final double WIDEST_CLUSTER_CYCLES = 450;

    /** The duration of the longest template, in seconds. */
    public double longest() {
        double longest = 0;
        for (Template template : templates) {
            longest = Math.max(longest, template.duration());
        }
        return longest;
    }

    /** Seconds within which two triggers are taken for one signal: short enough to part signals that abut. */
    public double clusterWindow() {
        return Math.min(0.3 * longest(), WIDEST_CLUSTER_CYCLES / band.high());
    }

    public Waveform waveform(int template) {
        return templates.get(template).waveform();
    }
}
