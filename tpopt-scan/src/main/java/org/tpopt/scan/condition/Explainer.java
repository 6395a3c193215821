package org.tpopt.scan.condition;

import java.util.Optional;
import org.tpopt.scan.Interval;

/** Tells a loud signal from a glitch. */
public interface Explainer {
    /** The times of the member of the family whose largest sample is {@code peak}; empty if there is none. */
    Optional<Interval> signalAt(Whitened data, int peak);
}
