package org.tpopt.scan.network.rank;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.tpopt.scan.data.Spectra;

/**
 * What events are judged by: the noise's glitches, and how often it reaches each statistic.
 *
 * @param version the {@link Scoring#VERSION} that its rates are of
 * @param noise by instrument
 * @param levels by instrument, the median of its PSD, where that is known
 * @param coincident from the time slides
 * @param alone by instrument, from all its own candidates
 */
public record Background(
        int version,
        Map<String, NoiseModel> noise,
        Map<String, Double> levels,
        Rates coincident,
        Map<String, Rates> alone) {
    static Map<String, Double> levels(List<InstrumentResult> found) {
        Map<String, Double> levels = new TreeMap<>();
        found.forEach(one -> one.spectrum().ifPresent(known -> levels.put(one.instrument(), Spectra.level(known))));
        return levels;
    }

    /** Whether an earlier version of TpopT made it, which scored events a little differently. */
    public boolean isOutdated() {
        return version < Scoring.VERSION;
    }

    NoiseModel noise(String instrument) {
        return Objects.requireNonNull(noise.get(instrument));
    }

    Rates alone(String instrument) {
        return Objects.requireNonNull(alone.get(instrument));
    }
}
