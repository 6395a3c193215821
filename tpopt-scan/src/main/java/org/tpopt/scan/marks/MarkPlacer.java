package org.tpopt.scan.marks;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.api.Pick;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.dsp.Intervals;

/** Reads marks with their recording in view, and puts them on its clock. One unit holds for all of them. */
final class MarkPlacer {
    /** The seconds in the other units in which programs count dates since 1970. */
    private static final Map<String, Double> UNITS_OF_DATES =
            Map.of("days", 86_400.0, "hours", 3600.0, "minutes", 60.0);

    /** So many whole numbers are no accident. */
    private static final int MANY_WHOLE = 5;

    private final String location;
    private final List<Interval> times;
    private final double start;

    /** That of the fastest channel, whose samples a sample number counts. */
    private final double rate;

    private final OpenInputs inputs;
    private final Progress progress;

    MarkPlacer(Channels channels, OpenInputs inputs, Progress progress) {
        location = channels.stretches().get(0).location();
        times = channels.times();
        start = times.get(0).start();
        rate = channels.stretches().stream().mapToDouble(Span::rate).max().orElseThrow();
        this.inputs = inputs;
        this.progress = progress;
    }

    /**
     * The marks that are in the recording.
     *
     * @throws InputException if there is none
     */
    List<Pick> place(GivenMarks given, LeftOutMarks leftOut) {
        String origin = given.location().isEmpty() ? "The list of marks" : given.location();
        GivenMarks.Timed timed = given.read(inputs, location, start, rate);
        List<Pick> read = timed.picks();
        boolean stated = timed.unitStated();
        if (!stated && !given.location().isEmpty()) {
            doubtSeconds(read, origin);
        }
        List<Pick> marks = countInside(read) > 0 ? read : moved(read, stated, origin);
        List<Pick> inside = marks.stream().filter(this::isInside).toList();
        leftOut.add(
                "outside the recordings",
                marks.stream().filter(pick -> !isInside(pick)).map(Pick::mark).toList());
        return inside;
    }

    private boolean isInside(Pick pick) {
        return Intervals.find(times, pick.mark().time()) >= 0;
    }

    /**
     * Whole numbers that fit the recording better as samples than as seconds are refused, and those that fit as well
     * are remarked on.
     */
    private void doubtSeconds(List<Pick> marks, String origin) {
        if (marks.stream()
                .anyMatch(pick -> pick.mark().time() != Math.rint(pick.mark().time()))) {
            return;
        }
        long asSamples = countInside(mapped(marks, time -> start + time / rate));
        long asSeconds = Math.max(countInside(marks), countInside(mapped(marks, time -> start + time)));
        String doubt =
                origin + " has whole numbers, which may be sample numbers: " + asSamples + " of the " + marks.size()
                        + " then lie in the recordings, and " + asSeconds
                        + " as seconds. If they are, say `marks-unit=samples`;"
                        + " if they are seconds, `marks-unit=s`.";
        if (asSamples > 2 * asSeconds) {
            throw new InputException(doubt);
        }
        if (asSamples >= Math.max(MANY_WHOLE, asSeconds)) {
            progress.note(doubt + " They are read as seconds.");
        }
    }

    /** Marks that all lie outside the recording count from its start, unless they are its dates in a longer unit. */
    private List<Pick> moved(List<Pick> marks, boolean stated, String origin) {
        for (Map.Entry<String, Double> unit : UNITS_OF_DATES.entrySet()) {
            List<Pick> dates = mapped(marks, time -> time * unit.getValue());
            if (!stated && inputs.dated() && 2 * countInside(dates) > marks.size()) {
                progress.note(
                        origin + " is read as " + unit.getKey() + " since 1970, in which it fits the recordings.");
                return dates;
            }
        }
        List<Pick> fromStart = mapped(marks, time -> start + time);
        if (countInside(fromStart) == 0) {
            throw new InputException(location
                    + " has none of the marks: the recordings run from " + Dates.show(start, inputs.dated()) + " to "
                    + Dates.show(times.get(times.size() - 1).end(), inputs.dated()) + ", but the first mark is at "
                    + Dates.show(marks.get(0).mark().time(), inputs.dated())
                    + ". Give marks in seconds on the recording's own clock or from its start"
                    + (inputs.dated() ? ", or as dates, which are UTC unless they say" : "")
                    + ". For another unit, say `marks-unit=ms`, or samples.");
        }
        progress.note(origin + " has no time on the recordings' clock, so its seconds count from their start, "
                + Dates.show(start, inputs.dated()) + ".");
        return fromStart;
    }

    private long countInside(List<Pick> marks) {
        return marks.stream().filter(this::isInside).count();
    }

    private static List<Pick> mapped(List<Pick> marks, DoubleUnaryOperator time) {
        return marks.stream()
                .map(pick -> new Pick(
                        new Mark(
                                time.applyAsDouble(pick.mark().time()),
                                pick.mark().label()),
                        pick.event(),
                        pick.station(),
                        pick.phase()))
                .toList();
    }
}
