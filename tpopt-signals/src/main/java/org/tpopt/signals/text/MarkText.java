package org.tpopt.signals.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.signals.array.ClockUnit;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.io.FileContent;
import org.tpopt.signals.text.ContentLines.NumberedLine;

/** Marks in a table with a column {@code time} and perhaps {@code label}, or in a bare column of times. */
final class MarkText {
    private final Input input;
    private final MarkColumns columns;
    private final Notation notation;
    private final DateReader dates;

    private MarkText(Input input, MarkColumns columns, List<NumberedLine> rows) {
        this.input = input;
        this.columns = columns;
        List<String> times = rows.stream().map(row -> columns.time(cells(row))).toList();
        notation = Dialect.statedNotation(input).orElseGet(() -> Notation.shownBy(times, columns.separator()));
        dates = new DateReader(input, times);
    }

    static List<Mark> read(Input input) throws IOException {
        List<NumberedLine> rows = new ArrayList<>();
        ContentLines content = new ContentLines(new Lines(input.location(), new StringReader(text(input))), 0);
        for (NumberedLine row = content.next(); row != null; row = content.next()) {
            rows.add(row);
        }
        if (rows.isEmpty()) {
            return List.of();
        }
        MarkColumns columns = MarkColumns.of(input, rows, content.comments());
        List<NumberedLine> body = rows.subList(columns.rowsAbove(), rows.size());
        return body.stream().map(new MarkText(input, columns, body)::mark).toList();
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

    private List<String> cells(NumberedLine row) {
        return columns.split(row.text())
                .orElseThrow(() -> refusal(
                        row,
                        "does not have a cell under each heading. Repair it, put a cell that has a separator in"
                                + " quotes, or start a remark with #."));
    }

    private Mark mark(NumberedLine row) {
        List<String> cells = cells(row);
        return new Mark(seconds(row, columns.time(cells)), columns.label(cells));
    }

    private double seconds(NumberedLine row, String cell) {
        String has = "has the time '" + TextTable.shown(cell) + "', ";
        if (DateText.isTime(cell)) {
            try {
                return dates.seconds(cell);
            } catch (DateTimeException e) {
                throw refusal(row, has + e.getMessage());
            }
        }
        if (!notation.accepts(cell) && Notation.isNumber(cell)) {
            throw refusal(row, has + "whose decimal mark is unclear. Write it as 1234.5.");
        }
        double number = notation.accepts(cell) ? notation.parse(cell) : Double.NaN;
        if (!Double.isFinite(number)) {
            throw refusal(
                    row,
                    has + "which is neither seconds nor a date and time, such as 2024-01-31T23:59:59.5. "
                            + (columns.headings().isEmpty()
                                    ? "Give one time a line, or head the columns, as in 'time,label'."
                                    : "Repair it, or start a remark with #."));
        }
        Optional<ClockUnit> unit = Headings.unit(columns.timeHeading()).or(() -> ClockUnit.dating(number));
        return number / unit.orElse(ClockUnit.SECONDS).perSecond();
    }

    private InputException refusal(NumberedLine row, String problem) {
        return new InputException(input.location() + ": line " + row.number() + " " + problem);
    }
}
