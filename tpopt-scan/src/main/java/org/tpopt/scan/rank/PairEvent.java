package org.tpopt.scan.rank;

import java.util.List;
import java.util.Map;
import org.tpopt.scan.Event;

/**
 * An event of two instruments.
 *
 * @param match between their templates, at the best delay that the instruments' distance allows
 */
public record PairEvent(
        RankedTrigger first, RankedTrigger second, double match, double stat, double far, int louderSlides)
        implements Event {
    /** The trigger that ranks higher, whose time and parameters stand for the event. */
    public RankedTrigger stronger() {
        return first.stat() >= second.stat() ? first : second;
    }

    @Override
    public List<RankedTrigger> triggers() {
        return List.of(first, second);
    }

    @Override
    public double time() {
        return stronger().time();
    }

    @Override
    public Map<String, Double> parameters() {
        return stronger().parameters();
    }

    @Override
    public double snr() {
        return Math.hypot(first.snr(), second.snr());
    }
}
