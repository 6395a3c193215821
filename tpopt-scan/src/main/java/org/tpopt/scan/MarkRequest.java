package org.tpopt.scan;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.api.Pick;
import org.tpopt.core.io.Ranges;
import org.tpopt.scan.data.LabelledInput;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.marks.Deformations;
import org.tpopt.scan.marks.GivenMarks;
import org.tpopt.scan.marks.MarkFitter;
import org.tpopt.scan.marks.MarkedModel;

/**
 * A recording, and the times of some signals in it, to fit a model to. Immutable: each {@code with} method returns a
 * changed copy.
 */
public final class MarkRequest {
    private final GivenMarks marks;
    private final double before;
    private final double after;
    private final List<LabelledInput> recordings;
    private final boolean anyAmplitude;
    private final Deformations deformations;

    private MarkRequest(
            GivenMarks marks,
            double before,
            double after,
            List<LabelledInput> recordings,
            boolean anyAmplitude,
            Deformations deformations) {
        this.anyAmplitude = anyAmplitude;
        this.deformations = deformations;
        this.marks = marks;
        this.before = before;
        this.after = after;
        this.recordings = recordings;
    }

    /**
     * Signals that last from {@code before} seconds before each mark to {@code after} after it, and no recording yet. One
     * of the two may be negative, if the window does not hold its mark.
     *
     * @throws InputException if there is no mark, or the window is empty
     */
    public static MarkRequest of(List<Mark> marks, double before, double after) {
        return ofPicks(marks.stream().map(Pick::of).toList(), before, after);
    }

    /**
     * The same for picks, each of which has such a window in its station's channels.
     *
     * @throws InputException if there is no pick, or the window is empty
     */
    public static MarkRequest ofPicks(List<Pick> picks, double before, double after) {
        if (picks.isEmpty()) {
            throw new InputException("There are no marks. Give the time of one signal or more.");
        }
        return of(new GivenMarks("", List.copyOf(picks)), before, after);
    }

    /**
     * The same for the marks of a file. It is read once the recordings are open, so it may hold sample numbers.
     *
     * @throws InputException if the window is empty
     */
    public static MarkRequest ofFile(String location, double before, double after) {
        return of(new GivenMarks(location, List.of()), before, after);
    }

    private static MarkRequest of(GivenMarks marks, double before, double after) {
        if (!(before + after > 0 && Double.isFinite(before + after))) {
            throw new InputException("`window` is " + before + ":" + after
                    + ", which holds no time. Give the seconds before a mark and those after it, as in 0.5:2.");
        }
        return new MarkRequest(marks, before, after, List.of(), false, Deformations.LEARNT);
    }

    /** Adds files, or names that a source knows, in any order. Each may hold any number of channels. */
    public MarkRequest withRecordings(List<String> locations) {
        return withRecordings("", locations);
    }

    /** Adds one channel's files. The name picks it from a file that holds several, and else replaces the file's own. */
    public MarkRequest withRecordings(String channel, List<String> locations) {
        return new MarkRequest(
                marks,
                before,
                after,
                Stream.concat(
                                recordings.stream(),
                                locations.stream().map(location -> new LabelledInput(channel, location)))
                        .toList(),
                anyAmplitude,
                deformations);
    }

    /** Whether signals of any size are sought, even if the marked ones are all of about one size. */
    public MarkRequest withAnyAmplitude(boolean any) {
        return new MarkRequest(marks, before, after, recordings, any, deformations);
    }

    /** A signal may be longer or shorter than a marked one by this share; 0 for not at all. By default the marks tell. */
    public MarkRequest withStretch(double share) {
        return with(new Deformations(
                OptionalDouble.of(Ranges.check("stretch", share, 0, 1)), deformations.shift(), deformations.lag()));
    }

    /** Its frequencies may all be higher or lower by so many hertz; 0 for not at all. By default the marks tell. */
    public MarkRequest withShift(double hertz) {
        return with(new Deformations(
                deformations.stretch(), OptionalDouble.of(Ranges.check("shift", hertz, 0, 1e9)), deformations.lag()));
    }

    /** A station may be early or late by so many seconds; 0 for not at all. By default, one of a seismic network may be a little. */
    public MarkRequest withLag(double seconds) {
        return with(new Deformations(
                deformations.stretch(), deformations.shift(), OptionalDouble.of(Ranges.check("lag", seconds, 0, 1e6))));
    }

    private MarkRequest with(Deformations changed) {
        return new MarkRequest(marks, before, after, recordings, anyAmplitude, changed);
    }

    Deformations deformations() {
        return deformations;
    }

    boolean anyAmplitude() {
        return anyAmplitude;
    }

    MarkedModel fit(MarkFitter fitter, OpenInputs inputs) {
        if (recordings.isEmpty()) {
            throw new InputException(
                    "The request has no recording to cut examples from. Add some with withRecordings.");
        }
        return fitter.fit(recordings, inputs, marks, before, after);
    }
}
