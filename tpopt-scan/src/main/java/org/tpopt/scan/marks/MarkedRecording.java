package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.dsp.Intervals;

/**
 * A recording of some channels, with its marks.
 *
 * @param marks in order of time
 * @param before seconds of a signal before its mark, with {@code after}
 */
record MarkedRecording(Channels channels, OpenInputs inputs, List<Mark> marks, double before, double after) {
    double seconds() {
        return before + after;
    }

    double[] times() {
        return marks.stream().mapToDouble(Mark::time).toArray();
    }

    /** The recorded times that are within some seconds of a mark. */
    List<Interval> around(double reach) {
        return Intervals.intersection(
                Intervals.union(marks.stream()
                        .map(mark -> new Interval(mark.time() - reach, mark.time() + reach))
                        .toList()),
                channels.times());
    }

    /**
     * One channel's differences on a grid; empty unless it has them all.
     *
     * @param caveats gains the faults of its samples
     * @throws InputException if a file fails, since a model of part of the marks would pass for one of all
     */
    Optional<float[]> read(Resampler resampler, String channel, double start, int count, List<Caveat> caveats) {
        List<String> problems = new ArrayList<>();
        float[] differences = resampler.differences(channels.of(channel), start, count, problems, caveats);
        refuse(problems);
        return IntStream.range(0, count).allMatch(i -> Float.isFinite(differences[i]))
                ? Optional.of(differences)
                : Optional.empty();
    }

    static void refuse(List<String> problems) {
        if (!problems.isEmpty()) {
            throw new InputException(problems.get(0));
        }
    }
}
