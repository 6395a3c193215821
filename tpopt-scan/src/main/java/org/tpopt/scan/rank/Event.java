package org.tpopt.scan.rank;

import org.tpopt.scan.search.Trigger;

/**
 * Triggers of two detectors that one signal could have caused.
 *
 * @param match between their templates, at the best delay that the detectors' distance allows
 * @param stat the two ranking statistics in quadrature, less what forcing one template on both would cost
 * @param far false alarms a second at this stat or above; an upper limit if {@code louder} is 0
 * @param louder the coincidences of the time slides that reach this stat
 */
public record Event(
        String firstDetector,
        Trigger first,
        String secondDetector,
        Trigger second,
        double match,
        double stat,
        double far,
        int louder) {
    /** The trigger that ranks higher, whose time and parameters stand for the event. */
    public Trigger stronger() {
        return first.stat() >= second.stat() ? first : second;
    }

    public double time() {
        return stronger().time();
    }

    /** The network SNR. */
    public double snr() {
        return Math.hypot(first.snr(), second.snr());
    }
}
