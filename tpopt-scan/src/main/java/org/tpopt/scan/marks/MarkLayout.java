package org.tpopt.scan.marks;

import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.RealFft;

/**
 * The sizes at which marked signals are cut and sought. All channels are brought to one rate, which follows the band. A model file stores only these four, so a change to a constant here needs a migration.
 *
 * @param before seconds of a signal before its mark, with {@code after}
 * @param band the corners of the band-pass
 * @param moveout the most seconds from a signal's first pick to its last, each of which has such a window; 0 without picks
 */
record MarkLayout(double before, double after, Band band, double moveout) {
    /** Samples in a cycle at the top of the band: enough to place a peak between them. */
    private static final int OVERSAMPLING = 4;

    /** Cycles at the bottom of the band in the whitening filter. */
    private static final int FILTER_CYCLES = 3;

    /** The fewest samples in that filter, which gives the band 32 bins or more below its top. */
    private static final int SHORTEST_SEGMENT = 128;

    double rate() {
        return OVERSAMPLING * band.high();
    }

    double seconds() {
        return before + after;
    }

    /** Samples in a window. */
    int window() {
        return (int) Math.round(seconds() * rate()) + 1;
    }

    /** Samples in a template, from the start of its first window to the end of its last. */
    int length() {
        return window() + samples(moveout);
    }

    int samples(double seconds) {
        return (int) Math.round(seconds * rate());
    }

    /** Samples in the whitening filter. */
    int segment() {
        return Math.max(SHORTEST_SEGMENT, RealFft.sizeFor(FILTER_CYCLES * rate() / band.low()));
    }

    /** Samples in a stored template, which has the filter's reach at each end. */
    int padded() {
        return length() + segment();
    }
}
