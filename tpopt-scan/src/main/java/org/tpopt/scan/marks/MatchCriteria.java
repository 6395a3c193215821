package org.tpopt.scan.marks;

import java.util.Locale;
import org.tpopt.scan.dsp.Band;

/**
 * What counts as one more signal of a marked family.
 *
 * @param leastAmplitude over that of a template's small marks, as {@code mostAmplitude} is over its large ones'; 0 and infinity if it is free
 * @param separation the seconds within which there is only one signal; 0 if signals are subtracted, and so may overlap
 * @param threshold the least {@code stat}
 * @param unknownShare a large signal that is unlike its template is listed from this share of the threshold
 * @param solitary whether the marks show that signals do not overlap, as heartbeats do not
 * @param mostLag the seconds by which a station may be early or late
 */
record MatchCriteria(
        PhaseFreedom freedom,
        double leastAmplitude,
        double mostAmplitude,
        double separation,
        double threshold,
        double unknownShare,
        double mostLag,
        boolean solitary) {
    /** Only the models of the first releases do not. */
    boolean subtracts() {
        return separation == 0;
    }

    /** Whether the signals are all of about their templates' size, as heartbeats are and earthquakes are not. */
    boolean isStereotyped() {
        return leastAmplitude > 0;
    }

    /** Whether they are, and often overlap too, as spikes do. */
    boolean collide() {
        return subtracts() && isStereotyped() && !solitary;
    }

    /** The range, in words. */
    String amplitudes() {
        if (!isStereotyped()) {
            return "any amplitude is allowed";
        }
        return "amplitudes are " + Band.digits(leastAmplitude, 2)
                + (Double.isFinite(mostAmplitude) ? " to " + Band.digits(mostAmplitude, 2) : " or more")
                + " of the marked ones'";
    }

    /** All of it, in a sentence. */
    String describe() {
        return String.format(
                Locale.ROOT,
                "Learnt: %s; %s%s; the threshold is %.2f.%s",
                freedom.words(),
                amplitudes(),
                mostLag > 0 ? "; a station may be " + Band.digits(mostLag, 2) + " s early or late" : "",
                threshold,
                unknownShare < 1
                        ? " Many large signals among the marks are like none of them, so such are listed as unknown, from a stat of "
                                + Band.digits(unknownShare * threshold, 2) + "."
                        : "");
    }

    MatchCriteria withThreshold(double stat, double share) {
        return new MatchCriteria(freedom, leastAmplitude, mostAmplitude, separation, stat, share, mostLag, solitary);
    }

    /** The nearest amplitude that a template may have. */
    double allowed(double amplitude, Variety variety) {
        return Math.max(leastAmplitude * variety.smallest(), Math.min(mostAmplitude * variety.largest(), amplitude));
    }
}
