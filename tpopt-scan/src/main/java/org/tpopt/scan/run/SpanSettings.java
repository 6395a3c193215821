package org.tpopt.scan.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.condition.Assumptions;
import org.tpopt.scan.model.Band;
import org.tpopt.scan.model.TemplateSet;

/**
 * The settings of a request that a span's triggers depend on.
 *
 * @param spectra by instrument, or under the empty name for all
 * @param band the frequencies that may be searched
 * @param raw whether the data are known to be unprocessed
 */
public record SpanSettings(
        double threshold,
        double clusterWindow,
        double gate,
        boolean exact,
        Map<String, Spectrum> spectra,
        Band band,
        boolean raw) {
    Assumptions assumptions(TemplateSet model, String instrument) {
        return new Assumptions(
                model, Optional.ofNullable(spectra.getOrDefault(instrument, spectra.get(""))), band, raw);
    }

    /** The SNR from which few peaks are missed: the threshold is soft. */
    public double completeFrom() {
        return threshold + 0.25;
    }

    /** Changes with the spectra that were given. */
    public String spectraFingerprint() {
        return ModelFile.fingerprint(putSpectra(ModelData.ofKind("spectra")));
    }

    ModelData putSpectra(ModelData data) {
        Map<String, Spectrum> sorted = new TreeMap<>(spectra);
        SpanEncoding.putTexts(data, "spectra", List.copyOf(sorted.keySet()));
        SpanEncoding.putSpectra(data, "spectra", List.copyOf(sorted.values()));
        return data;
    }
}
