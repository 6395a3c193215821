package org.tpopt.scan.marks;

import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.RealFft;

/**
 * The sizes at which marked signals are cut and sought. All channels are brought to one rate, which follows the band. A model file stores only these five, so a change to a constant here needs a migration.
 *
 * @param before seconds of a signal before its mark, with {@code after}
 * @param band the corners of the band-pass
 * @param moveout the most seconds from a signal's first pick to its last, each of which has such a window; 0 without picks
 * @param segment the samples in the whitening filter
 */
record MarkLayout(double before, double after, Band band, double moveout, int segment) {
    /** Samples in a cycle at the top of the band: enough to place a peak between them. */
    private static final int OVERSAMPLING = 4;

    /** Cycles at the bottom of the band in the whitening filter. */
    private static final int FILTER_CYCLES = 3;

    /** The fewest samples in that filter, which gives the band 32 bins or more below its top. */
    private static final int SHORTEST_SEGMENT = 128;

    /** The fewest, for a band that is to pass the slowest parts of a brief signal. Its lower edge need not be sharp. */
    private static final double FEWEST_FILTER_CYCLES = 1.2;

    static MarkLayout of(double before, double after, Band band, double moveout) {
        return new MarkLayout(before, after, band, moveout, segment(FILTER_CYCLES, band));
    }

    /** The same, with the shortest filter that reaches the bottom of the band. */
    MarkLayout withShortFilter() {
        return new MarkLayout(before, after, band, moveout, segment(FEWEST_FILTER_CYCLES, band));
    }

    private static int segment(double cycles, Band band) {
        return Math.max(SHORTEST_SEGMENT, RealFft.sizeFor(cycles * (OVERSAMPLING * band.high()) / band.low()));
    }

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

    /** Samples in a stored template, which has the filter's reach at each end. */
    int padded() {
        return length() + segment();
    }
}
