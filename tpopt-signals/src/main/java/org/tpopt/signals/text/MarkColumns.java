package org.tpopt.signals.text;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.api.Option;
import org.tpopt.api.Pick;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.text.ContentLines.NumberedLine;

/**
 * The form of a table of marks. Its headings settle it, since it may have one row only, and more words than numbers.
 *
 * @param rowsAbove how many rows are titles or headings
 * @param headings none for a bare column; empty ones for a table that has no heading
 * @param labelColumn -1 if there is none
 */
record MarkColumns(int rowsAbove, Separator separator, List<String> headings, int timeColumn, int labelColumn) {
    static final Option<String> TIMES =
            Option.text("marks-column", "the column of the marks' times, by its heading or its number from 1");
    static final Option<String> LABELS =
            Option.text("label-column", "the column of the marks' labels, by its heading or its number from 1");

    /** A mark that is an interval stands at its start. These are the headings of Raven, MNE and BIDS, and their like. */
    private static final Pattern START =
            Pattern.compile("(?i)(onset|(begin|start)([ _]?time)?)([ _]*[(\\[][^0-9]*|_([num]?s|sec(ond)?s?))?");

    /** As of wfdb and NeuroKit. */
    private static final Pattern SAMPLES = Pattern.compile(
            "(?i)samples?([ _]?(#|number|index))?|(onset|begin|start)[ _]\\(?(samples?|index)\\)?|(\\w+_)?(r_?|ppg_)peaks");

    /** The labels of those programs' tables, the likeliest first. */
    private static final List<String> LABEL_HEADINGS =
            List.of("label", "annotation", "description", "trial_type", "species", "tags", "symbol");

    static MarkColumns of(Input input, List<NumberedLine> rows, List<String> comments) {
        Optional<Integer> numbered = input.options().find(TIMES).flatMap(MarkColumns::number);
        MarkColumns found = numbered.isPresent()
                ? byNumber(rows, numbered.get())
                : headed(input, rows, comments).orElseGet(() -> bare(input, rows));
        return input.options()
                .find(LABELS)
                .map(chosen -> found.withLabels(input, chosen))
                .orElse(found);
    }

    private static Optional<MarkColumns> headed(Input input, List<NumberedLine> rows, List<String> comments) {
        // A title may mention time too, so the last of the rows that do is taken.
        Optional<MarkColumns> found = Optional.empty();
        for (int row = 0; row < Math.min(rows.size(), Limits.PREAMBLE_ROWS); row++) {
            Optional<MarkColumns> next = headedBy(input, rows.get(row).text(), rows, row + 1);
            if (next.isPresent()) {
                found = next;
            } else if (found.isPresent() || isValue(rows.get(row).text().strip())) {
                break;
            }
        }
        // NumPy and MNE write headings as a comment.
        return found.or(() ->
                comments.isEmpty() ? Optional.empty() : headedBy(input, comments.get(comments.size() - 1), rows, 0));
    }

    /** A column of times, or Audacity's label track: start, end and label between tabs. */
    private static MarkColumns bare(Input input, List<NumberedLine> rows) {
        List<String> lines = rows.stream().map(row -> row.text().strip()).toList();
        if (input.options().find(TIMES).isPresent()) {
            throw unchosen(
                    input, rows, "has no column headed '" + input.options().get(TIMES) + "'");
        }
        if (lines.stream()
                .allMatch(line ->
                        line.matches("[-+]?\\d+[.,]\\d+\\t[-+]?\\d+[.,]\\d+(\\t[^\\t]*)?") && isInOrder(line))) {
            return new MarkColumns(0, Separator.TAB, List.of("", "", ""), 0, 2);
        }
        if (lines.stream().allMatch(line -> line.matches("[0-9]+,[0-9]+"))
                && Dialect.statedNotation(input).isEmpty()) {
            throw new InputException(input.location() + ": line " + rows.get(0).number() + " is either a time with a"
                    + " decimal comma or two cells. Put a row above it: 'time', or 'time,label'.");
        }
        MarkColumns bare = new MarkColumns(0, Separator.SPACE, List.of(), 0, -1);
        if (lines.stream()
                .noneMatch(line -> isValue(bare.split(line).orElseThrow().get(0)))) {
            throw unchosen(input, rows, "has no column headed 'time'");
        }
        return bare;
    }

    private static boolean isInOrder(String interval) {
        List<String> ends = Separator.TAB.split(interval.replace(',', '.'));
        return Double.parseDouble(ends.get(0)) <= Double.parseDouble(ends.get(1));
    }

    /** The rows above the first that has a time in the chosen column are passed over, but for a heading of each column. */
    private static MarkColumns byNumber(List<NumberedLine> rows, int column) {
        Separator separator = separator(rows);
        List<List<String>> cells =
                rows.stream().map(row -> separator.split(row.text())).toList();
        int above = (int) cells.stream()
                        .takeWhile(row -> row.size() <= column || !isValue(row.get(column)))
                        .count()
                % rows.size();
        int width =
                Math.max(column + 1, cells.stream().mapToInt(List::size).max().orElseThrow());
        List<String> headings = above > 0 && cells.get(above - 1).size() == width
                ? cells.get(above - 1)
                : Collections.nCopies(width, "");
        return new MarkColumns(above, separator, headings, column, column(headings, "label"));
    }

    private static Separator separator(List<NumberedLine> rows) {
        return Separator.fitting(rows.subList(Math.max(0, rows.size() - 3), rows.size()).stream()
                .map(NumberedLine::text)
                .toList());
    }

    /** The refusal of a table whose columns are not understood. It names them, each with its cell of the last row. */
    static InputException unchosen(Input input, List<NumberedLine> rows, String problem) {
        Separator separator = separator(rows);
        List<String> first = separator.split(rows.get(0).text());
        List<String> last = separator.split(rows.get(rows.size() - 1).text());
        boolean headed = rows.size() > 1
                && first.size() == last.size()
                && first.stream().noneMatch(cell -> !cell.isEmpty() && isValue(cell));
        List<String> columns = IntStream.range(0, last.size())
                .mapToObj(i -> (i + 1) + (headed ? " " + TextTable.shown(first.get(i)) : "") + " ('"
                        + TextTable.shown(last.get(i)) + "')")
                .toList();
        return new InputException(input.location() + " " + problem + ". Its columns are " + Listing.of(columns)
                + ". Choose with `marks-column=NUMBER` and `label-column=NUMBER`, and say `marks-unit=samples` if the times are"
                + " sample numbers; or head the columns, as in 'time,label'.");
    }

    private static Optional<MarkColumns> headedBy(Input input, String line, List<NumberedLine> rows, int firstRow) {
        String next = firstRow < rows.size() ? rows.get(firstRow).text().strip() : "";
        for (Separator separator : Separator.values()) {
            List<String> cells = separator.split(line);
            if (separator == Separator.SPACE) {
                // Spaces also part the words of a lone heading, and a heading from its unit.
                cells = isValue(next) && !cells.contains("label")
                        ? List.of(String.join(" ", cells))
                        : Preamble.withUnits(cells, 1);
            } else if (cells.size() == 1) {
                continue;
            }
            List<String> headings = cells;
            return headings.stream().anyMatch(cell -> cell.matches(".*[0-9].*") && isValue(cell))
                    ? Optional.empty()
                    : timeColumn(input, headings)
                            .map(time ->
                                    new MarkColumns(firstRow, separator, headings, time, labelColumn(headings, time)));
        }
        return Optional.empty();
    }

    private static Optional<Integer> timeColumn(Input input, List<String> headings) {
        Optional<String> chosen = input.options().find(TIMES);
        int named = column(headings, chosen.orElse("time"));
        if (named >= 0 || chosen.isPresent()) {
            return Optional.of(named).filter(column -> column >= 0);
        }
        List<String> times = headings.stream().filter(MarkColumns::isOfTimes).toList();
        if (times.size() > 1) {
            throw new InputException(input.location() + " has several columns of times (" + Listing.of(times)
                    + "). Head the marks' one 'time', or choose it with `marks-column=HEADING`.");
        }
        return Stream.of(
                        times.stream(),
                        headings.stream().filter(START.asMatchPredicate()),
                        headings.stream().filter(SAMPLES.asMatchPredicate()))
                .flatMap(found -> found)
                .findFirst()
                .map(headings::indexOf);
    }

    private static boolean isOfTimes(String heading) {
        return Headings.isTime(heading) || Headings.isClock(heading);
    }

    /** Beside a column of the user's own times, a description is as likely to be a remark. */
    private static int labelColumn(List<String> headings, int timeColumn) {
        return LABEL_HEADINGS.stream()
                .limit(isOfTimes(headings.get(timeColumn)) ? 1 : LABEL_HEADINGS.size())
                .mapToInt(name -> column(headings, name))
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    private MarkColumns withLabels(Input input, String chosen) {
        int column = number(chosen).orElseGet(() -> column(headings, chosen));
        if (column < 0 || column >= headings.size()) {
            throw new InputException(input.location() + " has no column '" + chosen
                    + "'. Give `label-column=HEADING`, or a number from 1 to " + Math.max(1, headings.size()) + ".");
        }
        return new MarkColumns(rowsAbove, separator, headings, timeColumn, column);
    }

    /** The index of a column that is chosen by its number. */
    private static Optional<Integer> number(String chosen) {
        return chosen.matches("[1-9][0-9]{0,3}") ? Optional.of(Integer.parseInt(chosen) - 1) : Optional.empty();
    }

    private static boolean isValue(String cell) {
        return Notation.isNumber(cell) || DateText.isTime(cell);
    }

    private static int column(List<String> headings, String name) {
        return IntStream.range(0, headings.size())
                .filter(column -> headings.get(column).equalsIgnoreCase(name))
                .findFirst()
                .orElse(-1);
    }

    /** The cells of a row; empty if they do not fit the headings. Those after the time may be left off. */
    Optional<List<String>> split(String line) {
        if (headings.size() <= 1) {
            return Optional.of(List.of(line.strip().replaceAll("^\"|\"?[,;]?$", "")));
        }
        List<String> cells = separator.split(line);
        if (separator == Separator.SPACE && timeColumn + 1 < cells.size()) {
            String both = cells.get(timeColumn) + " " + cells.get(timeColumn + 1);
            if (!DateText.isTime(cells.get(timeColumn)) && DateText.isTime(both)) {
                cells.remove(timeColumn + 1);
                cells.set(timeColumn, both);
            }
        }
        // Between spaces, an empty cell would shift those after it.
        int fewest =
                separator == Separator.SPACE && timeColumn > 0 && !timeHeading().isEmpty()
                        ? headings.size()
                        : timeColumn + 1;
        return cells.size() >= fewest && TextTable.filled(cells) <= headings.size()
                ? Optional.of(cells)
                : Optional.empty();
    }

    String timeHeading() {
        return headings.isEmpty() ? "" : headings.get(timeColumn);
    }

    boolean countsSamples() {
        return SAMPLES.matcher(timeHeading()).matches();
    }

    /** A time of day comes with its date, if a column has that. */
    String time(List<String> cells) {
        String time = cells.get(timeColumn);
        String date = cell(cells, column(headings, "date"));
        boolean timeOfDay =
                DateText.of(time).filter(text -> text.date().isEmpty()).isPresent();
        return timeOfDay && column(headings, "date") >= 0 ? (date.isEmpty() ? "?" : date) + " " + time : time;
    }

    /** The sound file that a row of Raven's is from; empty if the table does not say. */
    String file(List<String> cells) {
        return cell(cells, column(headings, "Begin File")) + cell(cells, column(headings, "Begin Path"));
    }

    /** Raven's channel is only where a selection was drawn: the signal is in the others too. */
    Pick pick(double time, List<String> cells) {
        Mark mark = new Mark(time, cell(cells, labelColumn));
        if (column(headings, "Selection") >= 0) {
            return Pick.of(mark);
        }
        String station = Stream.of("network", "station", "channel")
                .map(heading -> code(cells, heading))
                .filter(code -> !code.isEmpty())
                .collect(Collectors.joining("."));
        return new Pick(mark, code(cells, "event"), station, code(cells, "phase"));
    }

    /** A column that was chosen for the labels says nothing more. */
    private String code(List<String> cells, String heading) {
        int column = column(headings, heading);
        return column == labelColumn ? "" : cell(cells, column).strip();
    }

    private static String cell(List<String> cells, int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
}
