package org.tpopt.signals.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Pick;
import org.tpopt.signals.array.ClockUnit;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.io.FileContent;
import org.tpopt.signals.text.ContentLines.NumberedLine;

/** Marks in a table, or in a bare column of times. One unit holds for the whole column. */
final class MarkText {
    static final Option<String> UNIT = ClockUnit.option(
            "marks-unit",
            "the unit of the marks' times; by default their heading or an epoch's size tells, or else it is seconds");
    static final Option<Double> RATE = Option.real(
            "marks-rate", "the rate of the samples that marks count; by default the recording's", 1e-9, 1e12);
    static final Option<Double> START = Option.real(
            "marks-start", "the time of the marks' sample 0; by default the recording's start", -1e15, 1e15);

    /** MNE's onsets count from the date in such a comment. */
    private static final Pattern ORIGIN = Pattern.compile("\\s*orig_time\\s*:\\s*(.*?)\\s*");

    /** Seconds. A recording that starts further from that date has a clock of another kind, such as one from 0. */
    private static final double NEAR_ORIGIN = 365 * 86400;

    /** The most lines of a quoted cell. A stray quote must not swallow the file. */
    private static final int QUOTED_LINES = 20;

    private final Input input;
    private final MarkColumns columns;
    private final List<NumberedLine> rows;
    private final List<String> times;
    private final Notation notation;
    private final DateReader dates;

    private MarkText(Input input, MarkColumns columns, List<NumberedLine> rows) {
        this.input = input;
        this.columns = columns;
        this.rows = rows;
        times = rows.stream().map(row -> columns.time(cells(row))).toList();
        notation = Dialect.statedNotation(input).orElseGet(() -> Notation.shownBy(times, columns.separator()));
        dates = new DateReader(input, times);
    }

    static List<Pick> read(Input input) throws IOException {
        ContentLines content = new ContentLines(new Lines(input.location(), new StringReader(text(input))), 0);
        List<NumberedLine> rows = rows(input, content);
        if (rows.isEmpty()) {
            return List.of();
        }
        MarkColumns columns = MarkColumns.of(input, rows, content.comments());
        return new MarkText(input, columns, rows.subList(columns.rowsAbove(), rows.size())).marks(content.comments());
    }

    /** Decoded whole, since a label in a legacy code page must not be spoilt. */
    private static String text(Input input) throws IOException {
        try (InputStream in = FileContent.open(input.path())) {
            byte[] bytes = in.readNBytes(Limits.MARKS_BYTES);
            if (in.read() >= 0) {
                throw new InputException(input.location() + " is beyond the limit of " + (Limits.MARKS_BYTES >> 20)
                        + " MB for marks. Check that it is not the recording.");
            }
            return FileContent.decode(bytes);
        }
    }

    /** A quoted cell may run over several lines. Audacity gives a label's band on a line that begins with a backslash. */
    private static List<NumberedLine> rows(Input input, ContentLines content) throws IOException {
        List<NumberedLine> rows = new ArrayList<>();
        for (NumberedLine row = content.next(); row != null; row = content.next()) {
            String text = row.text();
            for (int lines = 1; endsInQuotes(text); lines++) {
                String more = lines < QUOTED_LINES ? content.nextAsItIs() : null;
                if (more == null) {
                    throw new InputException(input.location() + ": line " + row.number()
                            + " opens a quote that is never closed. Close it.");
                }
                text = text + "\n" + more;
            }
            if (!text.startsWith("\\\t")) {
                rows.add(new NumberedLine(row.number(), text));
            }
        }
        return rows;
    }

    /** Only a quote at the start of a cell opens one, and two in a row within it stand for one. */
    private static boolean endsInQuotes(String text) {
        boolean quoted = false;
        for (int i = text.indexOf('"'); i >= 0; i = text.indexOf('"', i + 1)) {
            quoted = !quoted && (i == 0 || ",;\t|\"".indexOf(text.charAt(i - 1)) >= 0);
        }
        return quoted;
    }

    private List<String> cells(NumberedLine row) {
        return columns.split(row.text())
                .orElseThrow(() -> MarkColumns.unchosen(
                        input,
                        List.of(row),
                        "is not understood: line " + row.number()
                                + " does not have a cell under each heading. Repair it, put a cell that has a"
                                + " separator in quotes, or start a remark with #"));
    }

    /** Raven lists a selection once for each view, so a mark that is repeated counts once. */
    private List<Pick> marks(List<String> comments) {
        requireOneFile();
        double[] numbers = IntStream.range(0, rows.size())
                .mapToDouble(i -> DateText.isTime(times.get(i)) ? Double.NaN : number(rows.get(i), times.get(i)))
                .toArray();
        double[] finite =
                Arrays.stream(numbers).filter(Double::isFinite).sorted().toArray();
        Optional<String> stated = finite.length == 0
                ? Optional.empty()
                : input.options().find(UNIT).or(() -> input.options().find(ClockUnit.OPTION));
        boolean samples = stated.map(ClockUnit.SAMPLES::equals).orElse(columns.countsSamples());
        double perSecond = samples ? rate() : unit(stated, finite).perSecond();
        double origin = samples ? input.options().find(START).orElse(0.0) : origin(comments);
        // NeuroKit's table has a row for every sample, with 1 at each peak.
        boolean flags =
                samples && finite.length > 2 && Arrays.stream(finite).allMatch(number -> number == 0 || number == 1);
        return IntStream.range(0, numbers.length)
                .filter(i -> !flags || numbers[i] == 1)
                .mapToObj(i -> columns.pick(
                        Double.isNaN(numbers[i])
                                ? date(rows.get(i), times.get(i))
                                : origin + (flags ? i : numbers[i]) / perSecond,
                        cells(rows.get(i))))
                .distinct()
                .toList();
    }

    /** Raven counts its times through all the files that were open, whichever of them the user gives. */
    private void requireOneFile() {
        long files =
                rows.stream().map(row -> columns.file(cells(row))).distinct().count();
        if (files > 1 && input.options().find(MarkColumns.TIMES).isEmpty()) {
            throw new InputException(
                    input.location() + " has selections from " + files + " files. Keep the rows of one,"
                            + " and choose the column File Offset (s) with `marks-column=NUMBER`. If the recording is all of them"
                            + " joined, choose Begin Time (s).");
        }
    }

    /** Takes the column's numbers in order. Only a count of milliseconds or less since an epoch is told by its size. */
    private ClockUnit unit(Optional<String> stated, double[] numbers) {
        return stated.flatMap(Headings::unit)
                .or(() -> Headings.unit(columns.timeHeading()))
                .or(() -> numbers.length == 0
                        ? Optional.empty()
                        : ClockUnit.dating(numbers[numbers.length / 2]).filter(unit -> unit.perSecond() > 1))
                .orElse(ClockUnit.SECONDS);
    }

    private double rate() {
        return input.options()
                .find(RATE)
                .or(() -> input.options().find(Input.RATE))
                .orElseThrow(() -> new InputException(
                        input.location() + " counts samples, so give their rate with `marks-rate=HZ`."));
    }

    private double origin(List<String> comments) {
        return comments.stream()
                .map(ORIGIN::matcher)
                .filter(origin -> origin.matches() && DateText.isTime(origin.group(1)))
                .map(origin -> date(new NumberedLine(1, ""), origin.group(1)))
                .filter(date -> Math.abs(input.options().find(START).orElse(date) - date) < NEAR_ORIGIN)
                .findFirst()
                .orElse(0.0);
    }

    private double date(NumberedLine row, String cell) {
        try {
            return dates.seconds(cell);
        } catch (DateTimeException e) {
            throw refusal(row, cell, String.valueOf(e.getMessage()));
        }
    }

    private double number(NumberedLine row, String cell) {
        if (!notation.accepts(cell) && Notation.isNumber(cell)) {
            throw refusal(row, cell, "whose decimal mark is unclear. Write it as 1234.5.");
        }
        double number = notation.accepts(cell) ? notation.parse(cell) : Double.NaN;
        if (!Double.isFinite(number)) {
            throw refusal(
                    row,
                    cell,
                    "which is neither seconds nor a date and time, such as 2024-01-31T23:59:59.5. "
                            + (columns.headings().isEmpty()
                                    ? "Give one time a line, or head the columns, as in 'time,label'."
                                    : "Repair it, or start a remark with #."));
        }
        return number;
    }

    private InputException refusal(NumberedLine row, String cell, String problem) {
        return new InputException(input.location() + ": line " + row.number() + " has the time '"
                + TextTable.shown(cell) + "', " + problem);
    }
}
