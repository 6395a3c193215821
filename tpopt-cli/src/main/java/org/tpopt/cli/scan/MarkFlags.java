package org.tpopt.cli.scan;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.scan.MarkRequest;
import picocli.CommandLine.Option;

/** The flags of {@code fit --for-scan} that cut the examples from a recording. */
public final class MarkFlags {
    @Option(
            names = "--marks",
            paramLabel = "MARKS.csv",
            order = 280,
            description =
                    "With --for-scan: the times of known signals in the recordings, in a column 'time', perhaps with 'label'; or labels from Audacity, Raven, MNE or EDF+.")
    private @Nullable String marks;

    @Option(
            names = "--window",
            paramLabel = "BEFORE:AFTER",
            order = 281,
            description = "With --marks: the seconds of a signal before its mark, and after it.")
    private @Nullable String window;

    @Option(
            names = "--any-amplitude",
            order = 282,
            description = "With --marks: seek signals of any size, even if the marked ones are alike in size.")
    private boolean anyAmplitude;

    /** Whether the user gave any of these. */
    public boolean given() {
        return marks != null || window != null || anyAmplitude;
    }

    /** The files that are read, of which some are these recordings. */
    public List<String> files(List<String> recordings) {
        return Stream.concat(
                        Stream.ofNullable(marks),
                        recordings.stream()
                                .map(argument -> LabelledFile.parse(argument).location()))
                .toList();
    }

    public MarkRequest request(List<String> recordings) {
        if (marks == null || window == null) {
            throw new InputException(
                    "--marks and --window go together. Give both, as in --marks marks.csv --window 0.5:2.");
        }
        String[] ends = window.split(":", -1);
        if (ends.length != 2
                || !Stream.of(ends).allMatch(end -> end.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"))) {
            throw new InputException(
                    "--window is '" + window + "', but must be the seconds before a mark and after it, as in 0.5:2.");
        }
        MarkRequest request = MarkRequest.ofFile(marks, Double.parseDouble(ends[0]), Double.parseDouble(ends[1]));
        for (String argument : recordings) {
            LabelledFile file = LabelledFile.parse(argument);
            request = request.withRecordings(file.instrument(), List.of(file.location()));
        }
        return request.withAnyAmplitude(anyAmplitude);
    }
}
