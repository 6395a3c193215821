package org.tpopt.scan.data;

import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Sources;
import org.tpopt.api.Table;
import org.tpopt.scan.Interval;

/** Reads a list of times: text with a start and an end on each line, segwizard's four columns, or GWpy's flags or list in HDF5. */
public final class SegmentFile {
    /** Between the cells of a line. */
    private static final Pattern SEPARATOR = Pattern.compile("[\\s,;]+");

    /** Segwizard's durations may be rounded by this much. */
    private static final double ROUNDING_SECONDS = 0.01;

    /** A flag's name begins with its detector's, as in {@code H1:DMT-ANALYSIS_READY:1}. */
    private static final Pattern FLAG = Pattern.compile("/([A-Z]\\d):[^/]*/active$");

    private SegmentFile() {}

    /** Takes the instrument that the user says they are of, which may be empty. A line or a flag may also name its own. */
    public static List<TimeSelection.Listed> read(String instrument, Path file, Sources sources) {
        List<TimeSelection.Listed> all = read(file, sources);
        if (instrument.isEmpty()) {
            return all;
        }
        return all.stream()
                .filter(one -> one.isOf(instrument))
                .map(one -> new TimeSelection.Listed(instrument, one.times()))
                .toList();
    }

    private static List<TimeSelection.Listed> read(Path file, Sources sources) {
        try {
            // It is read only once, since it may be a pipe.
            String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
            if (text.startsWith("<?xml") || text.startsWith("\u001f")) {
                throw new InputException(
                        file
                                + " is XML or is compressed, and is not read. Write its segments as plain text, as ligolw_print or GWpy can.");
            }
            return text.startsWith("HDF\r\n", 1) ? flags(file, sources) : lines(file, text);
        } catch (NoSuchFileException e) {
            throw new InputException("There is no file " + file + ". Check the path.", e);
        } catch (IOException | HdfException e) {
            throw new InputException(file + " cannot be read (" + e + "). Check that it is whole.", e);
        }
    }

    /** GWpy keeps a flag's times in the dataset {@code active} of a group that has the flag's name. A plain list is the file's only table. */
    private static List<TimeSelection.Listed> flags(Path file, Sources sources) {
        List<String> paths;
        try (HdfFile hdf = new HdfFile(file)) {
            paths = datasets(hdf).filter(path -> path.endsWith("/active")).toList();
        }
        if (paths.isEmpty()) {
            return table("", file, sources.readTable(Input.of(file), "start_time"));
        }
        return paths.stream()
                .flatMap(path -> {
                    Matcher flag = FLAG.matcher(path);
                    Table active = sources.readTable(Input.of(file).with("dataset", path.substring(1)), "start_time");
                    return table(flag.find() ? flag.group(1) : "", file, active).stream();
                })
                .toList();
    }

    private static Stream<String> datasets(Group group) {
        return group.getChildren().values().stream()
                .flatMap(node -> node instanceof Group inner ? datasets(inner) : Stream.of(node.getPath()));
    }

    private static List<TimeSelection.Listed> table(String instrument, Path file, Table table) {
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

    private static List<TimeSelection.Listed> lines(Path file, String text) {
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
            listed.add(listed(named ? cells[0] : "", numbers[first], numbers[first + 1], place));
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
