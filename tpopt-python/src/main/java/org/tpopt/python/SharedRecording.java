package org.tpopt.python;

import java.io.IOException;
import java.util.List;
import org.tpopt.api.Input;
import org.tpopt.api.Options;
import org.tpopt.api.Recording;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.ClockUnit;
import org.tpopt.signals.array.Columns;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.GridRecording;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.Values;

/** An array of samples, with its names. It becomes recordings once it is given a clock, as a file's column does. */
public record SharedRecording(SharedNumbers samples, long length, String detector, String channel) {
    /** Whether a heading is one that a file's column of times might have. */
    public static boolean namesTimes(String heading) {
        return Headings.isTime(heading) || Headings.isClock(heading);
    }

    /** With evenly spaced times, which are Unix seconds if they are {@code dated}. */
    public List<Recording> even(double start, double rate, boolean dated) {
        return List.of(new GridRecording(
                Grid.rowMajor(values(samples), length, 1), detector, channel, new Clock(start, rate), dated));
    }

    /**
     * With a time for each sample, read as a file's column of that heading would be.
     *
     * @param epoch the Unix time from which dates count, in seconds; NaN unless they are dates
     */
    public List<Recording> timed(SharedNumbers times, String heading, double epoch, Input input) throws IOException {
        List<String> headings = List.of(heading, "samples");
        boolean dates = !Double.isNaN(epoch);
        // The caller has chosen among the columns, and dates have no unit to choose.
        Options options = input.options()
                .without(
                        dates ? List.of(Sheet.CHANNEL.name(), ClockUnit.OPTION.name()) : List.of(Sheet.CHANNEL.name()));
        return Columns.sheet(input.location(), headings, List.of(values(times), values(samples)), length)
                .orElseThrow()
                .recordings(Sheet.asDataColumns(new Input(input.location(), options, input.progress()))
                        .with(Sheet.FIRST_COLUMN.name(), "time"))
                .stream()
                .map(GridRecording.class::cast)
                .<Recording>map(piece -> new GridRecording(
                        piece.grid(),
                        detector,
                        channel,
                        new Clock(piece.start() + (dates ? epoch : 0), piece.rate()),
                        dates || piece.dated()))
                .toList();
    }

    private static Values values(SharedNumbers numbers) {
        return (first, stride, count, into, offset) -> {
            int size = stride == 1 ? count : 1;
            for (int done = 0; done < count; done += size) {
                numbers.read(first + done * stride, size, into, offset + done);
            }
        };
    }
}
