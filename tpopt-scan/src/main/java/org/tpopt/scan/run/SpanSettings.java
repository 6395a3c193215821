package org.tpopt.scan.run;

import java.util.Map;
import java.util.Optional;
import org.tpopt.api.Spectrum;

/**
 * The settings of a request that a span's triggers depend on.
 *
 * @param spectra by instrument, or under the empty name for all
 */
public record SpanSettings(
        double threshold, double clusterWindow, double gate, boolean exact, Map<String, Spectrum> spectra) {
    Optional<Spectrum> spectrum(String instrument) {
        return Optional.ofNullable(spectra.getOrDefault(instrument, spectra.get("")));
    }
}
