package org.tpopt.scan.rank;

import java.util.Map;
import java.util.Objects;

/**
 * What events are judged by: the noise's glitches, and how often it reaches each statistic.
 *
 * @param noise by instrument
 * @param coincident from the time slides
 * @param alone by instrument, from all its own alerts
 */
public record Background(Map<String, NoiseModel> noise, Rates coincident, Map<String, Rates> alone) {
    NoiseModel noise(String instrument) {
        return Objects.requireNonNull(noise.get(instrument));
    }

    Rates alone(String instrument) {
        return Objects.requireNonNull(alone.get(instrument));
    }
}
