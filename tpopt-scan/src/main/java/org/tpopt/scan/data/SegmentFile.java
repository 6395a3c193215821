package org.tpopt.scan.data;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Sources;
import org.tpopt.api.Table;
import org.tpopt.scan.Interval;

/** Reads a list of times: text with a start and an end on each line, segwizard's four columns, or GWpy's flag in HDF5. */
public final class SegmentFile {
    /** Between the cells of a line. */
    private static final Pattern SEPARATOR = Pattern.compile("[\\s,;]+");

    /** Segwizard's durations may be rounded by this much. */
    private static final double ROUNDING_SECONDS = 0.01;

    private SegmentFile() {}

    /** Takes the instrument that the user says they are of, which may be empty. A line may also begin with its own. */
    public static List<TimeSelection.Listed> read(String instrument, Path file, Sources sources) {
        try {
            // It is read only once, since it may be a pipe.
            String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
            return text.startsWith("HDF\r\n", 1) ? active(instrument, file, sources) : lines(instrument, file, text);
        } catch (IOException e) {
            throw new InputException(file + " cannot be read (" + e + "). Check the path.", e);
        }
    }

    private static List<TimeSelection.Listed> active(String instrument, Path file, Sources sources) {
        Table table = sources.readTable(Input.of(file).with("dataset", "active"), "start_time");
        Function<String, double[]> column =
                name -> table.names().contains(name) ? table.column(name) : new double[table.rows()];
        double[][] columns = Stream.of("start_time", "start_time_ns", "end_time", "end_time_ns")
                .map(column)
                .toArray(double[][]::new);
        return IntStream.range(0, table.rows())
                .mapToObj(i -> listed(
                        instrument,
                        columns[0][i] + 1e-9 * columns[1][i],
                        columns[2][i] + 1e-9 * columns[3][i],
                        file + ", segment " + (i + 1)))
                .toList();
    }

    private static List<TimeSelection.Listed> lines(String instrument, Path file, String text) {
        List<TimeSelection.Listed> listed = new ArrayList<>();
        List<String> lines = text.replace("\uFEFF", "").lines().toList();
        boolean mayBeHeadings = true;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replaceFirst("#.*", "").strip();
            String place = file + ", line " + (i + 1);
            if (line.isEmpty()) {
                continue;
            }
            String[] cells = SEPARATOR.split(line, -1);
            boolean named = Double.isNaN(number(cells[0]));
            double[] numbers = Stream.of(cells)
                    .skip(named ? 1 : 0)
                    .mapToDouble(SegmentFile::number)
                    .toArray();
            boolean isHeadings =
                    mayBeHeadings && line.toLowerCase(Locale.ROOT).matches("[a-z_\\s,;]*start[a-z_\\s,;]*");
            mayBeHeadings = false;
            if (isHeadings) {
                continue;
            }
            int first =
                    numbers.length == 4 && Math.abs(numbers[2] - numbers[1] - numbers[3]) <= ROUNDING_SECONDS ? 1 : 0;
            if ((numbers.length != 2 && first == 0) || Arrays.stream(numbers).anyMatch(Double::isNaN)) {
                throw new InputException(
                        place + " is no segment. Give a start and an end in seconds on each line, or segwizard's"
                                + " index, start, end and duration; or a DataQualityFlag that GWpy wrote as HDF5.");
            }
            if (!named || instrument.isEmpty() || instrument.equalsIgnoreCase(cells[0])) {
                listed.add(listed(named ? cells[0] : instrument, numbers[first], numbers[first + 1], place));
            }
        }
        return listed;
    }

    private static TimeSelection.Listed listed(String instrument, double start, double end, String place) {
        if (!(end >= start)) {
            throw new InputException(place + " ends before it starts. Give a start and an end, not a duration.");
        }
        return new TimeSelection.Listed(instrument, new Interval(start, end));
    }

    private static double number(String cell) {
        try {
            return Double.parseDouble(cell);
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
