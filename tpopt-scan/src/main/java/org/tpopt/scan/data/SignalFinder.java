package org.tpopt.scan.data;

import java.util.List;
import java.util.Optional;
import org.tpopt.scan.Interval;

/** Tells a loud signal from a glitch. */
public interface SignalFinder {
    /** A template that fits the data, with the times through which it rings, and the seconds by which it starts before its peak. */
    record Signal(Interval times, double snr, double lead) {}

    /** The times of the member of the family whose largest sample is {@code peak}; empty if there is none. */
    Optional<Interval> signalAt(Whitened data, int peak);

    /** The members that reach {@code leastSnr}, and may have some part within {@code times}. */
    List<Signal> signalsThrough(Whitened data, List<Interval> times, double leastSnr);
}
