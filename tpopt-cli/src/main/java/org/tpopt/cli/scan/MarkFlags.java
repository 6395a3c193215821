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
                    "With --for-scan: the times of known signals in the recordings, in a column 'time', perhaps with 'label', or 'station' and 'phase'; QuakeML; or labels from Audacity, Raven, MNE or EDF+.")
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

    @Option(
            names = "--stretch",
            paramLabel = "SHARE",
            order = 283,
            description =
                    "With --marks: a signal may be longer or shorter by this share, such as 0.2. Default: as the marks bear out.")
    private @Nullable Double stretch;

    @Option(
            names = "--shift",
            paramLabel = "HZ",
            order = 284,
            description =
                    "With --marks: its frequencies may all be this much higher or lower. Default: as the marks bear out.")
    private @Nullable Double shift;

    @Option(
            names = "--lag",
            paramLabel = "SECONDS",
            order = 285,
            description =
                    "With --marks: a station may be this early or late. Default: 0.03 of the window in a seismic network, and else 0.")
    private @Nullable Double lag;

    /** Whether the user gave any of these. */
    public boolean given() {
        return marks != null || window != null || anyAmplitude || stretch != null || shift != null || lag != null;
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
                    "--marks and --window go together, and --any-amplitude, --stretch, --shift and --lag need them. Give both, as in --marks marks.csv --window 0.5:2.");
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
        request = stretch == null ? request : request.withStretch(stretch);
        request = shift == null ? request : request.withShift(shift);
        request = lag == null ? request : request.withLag(lag);
        return request.withAnyAmplitude(anyAmplitude);
    }
}
