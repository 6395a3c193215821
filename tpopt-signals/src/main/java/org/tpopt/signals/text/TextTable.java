package org.tpopt.signals.text;

import java.io.IOException;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.SignalAligner;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.text.ContentLines.NumberedLine;

/** One pass over a text file. Its first rows settle its form, and every later row is held to that form. */
final class TextTable {
    static final Option<Integer> SKIP_LINES = Option.integer(
                    "skip-lines", "lines to pass over at the top of a text file", 0, Integer.MAX_VALUE)
            .withDefault(0);

    /** Text that settles a file's form. More is surer, and takes more heap. */
    private static final int SAMPLE_CHARACTERS = 1 << 19;

    private static final int FEWEST_SAMPLE_ROWS = 8;
    /** Larger files show their progress. */
    private static final long LARGE_FILE_BYTES = 1 << 24;

    private static final int ROWS_A_STEP = 1024;
    private static final Pattern SUMMARY = Pattern.compile("(?i)(grand )?totals?|sum|mean|average");

    private final Input input;
    private final ContentLines rows;
    private final List<NumberedLine> sample = new ArrayList<>();
    private final Dialect dialect;
    private final Preamble preamble;
    private final ColumnPlan plan;

    private interface RowConsumer {
        void accept(NumberedLine row, List<String> cells);
    }

    /** Reads the first rows. Which columns count depends on whether the file is to be a recording, or signals. */
    TextTable(Input input, Lines lines, boolean recording) throws IOException {
        this.input = input;
        rows = new ContentLines(lines, input.options().get(SKIP_LINES));
        long characters = 0;
        while (sample.size() < 2 * Limits.PREAMBLE_ROWS
                && (characters < SAMPLE_CHARACTERS
                        || (sample.size() < FEWEST_SAMPLE_ROWS && characters < 4 * SAMPLE_CHARACTERS))) {
            NumberedLine row = rows.next();
            if (row == null) {
                break;
            }
            sample.add(row);
            characters += row.text().length();
        }
        if (sample.isEmpty()) {
            throw new InputException(input.location() + " is empty, but for comments and blank lines. Save it again.");
        }
        refuseMarkup();
        dialect = Dialect.of(input, sample.stream().map(NumberedLine::text).toList());
        List<List<String>> cells = sample.stream()
                .map(row -> dialect.separator().split(row.text()))
                .toList();
        List<String> comments = rows.comments();
        preamble = Preamble.of(
                input,
                cells,
                comments.isEmpty() ? List.of() : dialect.separator().split(comments.get(comments.size() - 1)));
        plan = ColumnPlan.of(
                input, preamble, cells.subList(preamble.rows(), cells.size()), dialect.notation(), recording);
        if (preamble.rows() > (preamble.headings().isEmpty() ? 0 : 1)) {
            input.progress()
                    .note(input.location() + ": the numbers start at line "
                            + sample.get(preamble.rows()).number() + "; what is above is read as titles and headings.");
        }
    }

    /** The numbers, in rows of one length. */
    Sheet sheet() throws IOException {
        try (Spill spill = new Spill(input.location())) {
            Optional<DateReader> dates = plan.dates().map(this::dateReader);
            SplitSeconds split = plan.split().orElse(null);
            long count = forEachRow((row, cells) -> {
                checkWidth(row, cells);
                dates.ifPresent(reader -> spill.addDouble(seconds(reader, row, cells)));
                for (int column : plan.kept()) {
                    double value = number(row, cells, column);
                    spill.addDouble(
                            split != null && column == split.whole()
                                    ? split.join(value, number(row, cells, split.fraction()))
                                    : value);
                }
            });
            Grid grid = Grid.rowMajor(
                    spill.finish(NumberType.FLOAT64, ByteOrder.LITTLE_ENDIAN),
                    count,
                    plan.kept().length + (dates.isPresent() ? 1L : 0L));
            return GwoscHeader.apply(
                    rows.comments(), new Sheet(input.location(), grid, plan.headings(), Optional.empty(), this::place));
        }
    }

    /** The rows of a table in XML would pass for signals. */
    private void refuseMarkup() {
        if (sample.get(0).text().strip().matches("<\\?xml.*|<(!DOCTYPE )?LIGO_LW.*")) {
            throw new InputException(input.location() + " is XML, which is not read. If it is a template bank, make its"
                    + " waveforms with 'python -m tpopt_export --bank " + input.location() + " -o FILE'. If it is a"
                    + " spectrum or a series, save it from Python as two columns of text.");
        }
    }

    private DateReader dateReader(ClockCells clock) {
        return new DateReader(
                input,
                sample.stream()
                        .skip(preamble.rows())
                        .map(row -> clock.in(dialect.separator().split(row.text())))
                        .toList());
    }

    private double seconds(DateReader dates, NumberedLine row, List<String> cells) {
        String cell = plan.dates().orElseThrow().in(cells);
        try {
            boolean unused = Sheet.ignoresTimes(input)
                    || input.options().find(Sheet.FIRST_COLUMN).equals(Optional.of("index"));
            return unused ? Double.NaN : dates.seconds(cell);
        } catch (DateTimeException e) {
            throw refusal(row, "has the time '" + shown(cell) + "', " + e.getMessage());
        }
    }

    /** Only a refusal needs a row's line, so the file is read again to find it. */
    private String place(long row) {
        try (Lines lines = new Lines(input)) {
            ContentLines again = new ContentLines(lines, input.options().get(SKIP_LINES));
            for (long passed = 0; passed <= preamble.rows() + row; passed++) {
                again.next();
            }
            return "line " + lines.number();
        } catch (IOException e) {
            return "row " + (row + 1) + " of its numbers";
        }
    }

    /** Whether the first rows of numbers differ in length. */
    boolean isRagged() {
        return sample.stream()
                        .skip(preamble.rows())
                        .map(row -> filled(dialect.separator().split(row.text())))
                        .distinct()
                        .count()
                > 1;
    }

    /** Each row as a signal of its own length. */
    SignalReader raggedSignals() throws IOException {
        try (SignalAligner aligner = new SignalAligner(input)) {
            int first = plan.labels().length > 0 && plan.labels()[0] == 0 ? 1 : 0;
            forEachRow((row, cells) -> {
                float[] signal = new float[Math.max(1, filled(cells) - first)];
                for (int i = 0; i < signal.length; i++) {
                    signal[i] = (float) number(row, cells, Math.min(first + i, cells.size() - 1));
                }
                aligner.add(signal);
            });
            return aligner.finish();
        }
    }

    private long forEachRow(RowConsumer consumer) throws IOException {
        long count = 0;
        for (NumberedLine row : sample.subList(preamble.rows(), sample.size())) {
            consumer.accept(row, dialect.separator().split(row.text()));
            count++;
        }
        Progress progress = input.path().toFile().length() > LARGE_FILE_BYTES ? input.progress() : Progress.silent();
        try (Progress.Task task = progress.start("Reading rows of text", -1)) {
            for (NumberedLine row = rows.next(); row != null; row = rows.next()) {
                consumer.accept(row, dialect.separator().split(row.text()));
                if (++count % ROWS_A_STEP == 0) {
                    task.advance(ROWS_A_STEP);
                }
            }
        }
        return count;
    }

    private void checkWidth(NumberedLine row, List<String> cells) {
        int needed = preamble.width();
        for (int i = plan.vacant().length - 1; i >= 0; i--) {
            int column = plan.vacant()[i];
            needed -= column == needed - 1 ? 1 : 0;
            if (column < cells.size() && !cells.get(column).isEmpty()) {
                throw refusal(
                        row,
                        "has a value in column " + (column + 1) + ", which is empty and unnamed above it."
                                + " Give the column a heading, or write nan in its empty cells.");
            }
        }
        if (cells.size() < needed || filled(cells) > preamble.width()) {
            throw refusal(
                    row,
                    "has " + cells.size() + " cells, but other rows have " + preamble.width()
                            + ". Repair it, or start it with # if it is a remark. If the rows are examples of unequal length,"
                            + " say `align=peak`.");
        }
        for (int column : plan.labels()) {
            if (SUMMARY.matcher(cells.get(column)).matches()) {
                throw refusal(row, "is labelled '" + cells.get(column) + "', so it is not data. Start it with #.");
            }
        }
    }

    /** The cells up to the last that is not empty. */
    static int filled(List<String> cells) {
        int count = cells.size();
        while (count > 0 && cells.get(count - 1).isEmpty()) {
            count--;
        }
        return count;
    }

    private double number(NumberedLine row, List<String> cells, int column) {
        String cell = cells.get(column);
        try {
            return dialect.notation().parse(cell);
        } catch (NumberFormatException e) {
            String remedy = Notation.isNumber(cell)
                    ? "whose decimal mark is unclear or unlike the rest. Say `decimal=point` or `decimal=comma`."
                    : "which is not a number. Repair it, write nan if it is missing, or start a remark with #.";
            throw refusal(row, "has '" + shown(cell) + "' in column " + (column + 1) + ", " + remedy);
        }
    }

    static String shown(String cell) {
        return (cell.length() > 40 ? cell.substring(0, 40) + "..." : cell).replaceAll("\\p{Cntrl}", "?");
    }

    private InputException refusal(NumberedLine row, String problem) {
        return new InputException(input.location() + ": line " + row.number() + " " + problem);
    }
}
