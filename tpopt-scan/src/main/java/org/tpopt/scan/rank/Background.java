package org.tpopt.scan.rank;

import java.util.Map;
import java.util.Objects;

/** What events are judged by: the noise's glitches, and how often it reaches each statistic. Immutable. */
public final class Background {
    final Likelihood likelihood;

    /** From the time slides. */
    final Rates coincident;

    /** By instrument, from all its own alerts. */
    final Map<String, Rates> alone;

    Background(Likelihood likelihood, Rates coincident, Map<String, Rates> alone) {
        this.likelihood = likelihood;
        this.coincident = coincident;
        this.alone = alone;
    }

    /** Those of events of two or more instruments. */
    public Rates coincident() {
        return coincident;
    }

    Rates alone(String instrument) {
        return Objects.requireNonNull(alone.get(instrument));
    }
}
