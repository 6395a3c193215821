package org.tpopt.scan.marks;

import org.tpopt.scan.dsp.Band;

/**
 * What counts as one more signal of a marked family.
 *
 * @param leastAmplitude relative to its template, as {@code mostAmplitude} is; 0 and infinity if it is free
 * @param separation the seconds within which there is only one signal
 * @param threshold the least {@code stat}
 */
record MatchCriteria(
        PhaseFreedom freedom, double leastAmplitude, double mostAmplitude, double separation, double threshold) {
    /** Whether the signals are all of about their examples' size, as heartbeats are and earthquakes are not. */
    boolean isStereotyped() {
        return leastAmplitude > 0;
    }

    /** The range, in words. */
    String amplitudes() {
        if (!isStereotyped()) {
            return "any amplitude is allowed";
        }
        return "amplitudes are " + Band.digits(leastAmplitude, 2)
                + (Double.isFinite(mostAmplitude) ? " to " + Band.digits(mostAmplitude, 2) : " or more")
                + " of an example's";
    }

    MatchCriteria withThreshold(double stat) {
        return new MatchCriteria(freedom, leastAmplitude, mostAmplitude, separation, stat);
    }

    double allowed(double amplitude) {
        return Math.max(leastAmplitude, Math.min(mostAmplitude, amplitude));
    }
}
