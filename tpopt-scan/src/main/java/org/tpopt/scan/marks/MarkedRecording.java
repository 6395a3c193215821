package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.List;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;

/**
 * A recording of some channels, with its marks.
 *
 * @param signals in order of time
 * @param before seconds of a signal before its mark, with {@code after}
 */
record MarkedRecording(Channels channels, OpenInputs inputs, List<MarkedSignal> signals, double before, double after) {
    /** Fewer marks show too little of the noise that is under them. */
    private static final int FEWEST_OVERLAPPING = 100;

    double seconds() {
        return before + after;
    }

    /** Whether over a tenth of the marks are within a window of the next. */
    boolean overlapOften() {
        return signals.get(0).picks().isEmpty()
                && signals.size() >= FEWEST_OVERLAPPING
                && MarkedModel.interval(times(), 0.1) < seconds();
    }

    MarkLayout layout(Band band) {
        MarkLayout layout = MarkLayout.of(before, after, band, moveout());
        return overlapOften() ? layout.withShortFilter() : layout;
    }

    List<Mark> marks() {
        return signals.stream().map(MarkedSignal::mark).toList();
    }

    double[] times() {
        return marks().stream().mapToDouble(Mark::time).toArray();
    }

    /** The marks or picks that one channel has, in order. */
    double[] times(String channel) {
        int index = channels.names().indexOf(channel);
        return signals.stream()
                .flatMapToDouble(signal -> signal.times(index))
                .sorted()
                .toArray();
    }

    /** The most seconds from a signal's first pick to its last. */
    double moveout() {
        return signals.stream().mapToDouble(MarkedSignal::moveout).max().orElseThrow();
    }

    /** The recorded times that are within some seconds of a mark. */
    List<Interval> around(double reach) {
        return Intervals.intersection(
                Intervals.union(signals.stream()
                        .map(one -> new Interval(
                                one.mark().time() - reach, one.mark().time() + one.moveout() + reach))
                        .toList()),
                channels.times());
    }

    /**
     * One channel's differences on a grid; NaN where it has none.
     *
     * @param caveats gains the faults of its samples
     * @throws InputException if a file fails, since a model of part of the marks would pass for one of all
     */
    float[] read(Resampler resampler, String channel, double start, int count, List<Caveat> caveats) {
        List<String> problems = new ArrayList<>();
        float[] differences = resampler.differences(channels.of(channel), start, count, problems, caveats);
        refuse(problems);
        return differences;
    }

    static void refuse(List<String> problems) {
        if (!problems.isEmpty()) {
            throw new InputException(problems.get(0));
        }
    }
}
