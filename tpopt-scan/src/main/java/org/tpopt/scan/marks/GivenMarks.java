package org.tpopt.scan.marks;

import java.util.List;
import java.util.Set;
import org.tpopt.api.Input;
import org.tpopt.api.Options;
import org.tpopt.api.Pick;
import org.tpopt.scan.data.OpenInputs;

/**
 * Marks as the user gave them: in a file, or else as a list.
 *
 * @param location empty for a list
 */
public record GivenMarks(String location, List<Pick> listed) {
    private static final String TIME_UNIT = "time-unit";

    /**
     * Marks in seconds.
     *
     * @param unitStated whether an option gave their unit
     */
    record Timed(List<Pick> picks, boolean unitStated) {}

    /** A file's source is told the start and the rate of the recording, by which to place sample numbers. */
    Timed read(OpenInputs inputs, String recording, double start, double rate) {
        if (location.isEmpty()) {
            return new Timed(listed, false);
        }
        // The source that the user names is that of the recording. So is the unit of time, if that has use for one.
        Options options = inputs.options()
                .without(
                        inputs.reads(recording, TIME_UNIT)
                                ? List.of(Input.SOURCE.name(), TIME_UNIT)
                                : List.of(Input.SOURCE.name()));
        Set<String> given = options.scopedTo("text").asMap().keySet();
        options = given.contains("marks-start") ? options : options.with("marks-start", start);
        options = given.contains("marks-rate") ? options : options.with("marks-rate", rate);
        return new Timed(
                inputs.readPicks(location, options), given.contains(TIME_UNIT) || given.contains("marks-unit"));
    }
}
