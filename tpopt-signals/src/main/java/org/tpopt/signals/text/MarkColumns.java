package org.tpopt.signals.text;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.text.ContentLines.NumberedLine;

/**
 * The form of a table of marks. Its headings settle it, since it may have one row only, and more words than numbers.
 *
 * @param rowsAbove how many rows are titles or headings
 * @param headings none for a bare column
 */
record MarkColumns(int rowsAbove, Separator separator, List<String> headings, int timeColumn) {
    static MarkColumns of(Input input, List<NumberedLine> rows, List<String> comments) {
        // A title may mention time too, so the last of the rows that do is taken.
        Optional<MarkColumns> found = Optional.empty();
        for (int row = 0; row < Math.min(rows.size(), Limits.PREAMBLE_ROWS); row++) {
            Optional<MarkColumns> next = headed(input, rows.get(row).text(), rows, row + 1);
            if (next.isPresent()) {
                found = next;
            } else if (found.isPresent() || isValue(rows.get(row).text().strip())) {
                break;
            }
        }
        // NumPy writes headings as a comment.
        return found.or(() -> comments.isEmpty()
                        ? Optional.empty()
                        : headed(input, comments.get(comments.size() - 1), rows, 0))
                .orElseGet(() -> bare(input, rows));
    }

    private static MarkColumns bare(Input input, List<NumberedLine> rows) {
        List<String> lines = rows.stream().map(row -> row.text().strip()).toList();
        if (lines.stream().allMatch(line -> line.matches("[0-9]+,[0-9]+"))
                && Dialect.statedNotation(input).isEmpty()) {
            throw new InputException(input.location() + ": line " + rows.get(0).number() + " is either a time with a"
                    + " decimal comma or two cells. Put a row above it: 'time', or 'time,label'.");
        }
        return new MarkColumns(0, Separator.SPACE, List.of(), 0);
    }

    private static Optional<MarkColumns> headed(Input input, String line, List<NumberedLine> rows, int firstRow) {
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
            if (cells.stream().anyMatch(cell -> cell.matches(".*[0-9].*") && isValue(cell))) {
                return Optional.empty();
            }
            List<String> headings = cells;
            List<Integer> times = IntStream.range(0, headings.size())
                    .filter(i -> Headings.isTime(headings.get(i)) || Headings.isClock(headings.get(i)))
                    .boxed()
                    .toList();
            int plain = column(headings, "time");
            if (plain < 0 && times.size() > 1) {
                throw new InputException(input.location() + " has several columns of times ("
                        + Listing.of(times.stream().map(headings::get).toList()) + "). Head the marks' one 'time'.");
            }
            return times.stream()
                    .findFirst()
                    .map(only -> new MarkColumns(firstRow, separator, headings, plain < 0 ? only : plain));
        }
        return Optional.empty();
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
        int fewest = separator == Separator.SPACE && timeColumn > 0 ? headings.size() : timeColumn + 1;
        return cells.size() >= fewest && TextTable.filled(cells) <= headings.size()
                ? Optional.of(cells)
                : Optional.empty();
    }

    String timeHeading() {
        return headings.isEmpty() ? "" : headings.get(timeColumn);
    }

    /** A time of day comes with its date, if a column has that. */
    String time(List<String> cells) {
        String time = cells.get(timeColumn);
        String date = cell(cells, "date");
        boolean timeOfDay =
                DateText.of(time).filter(text -> text.date().isEmpty()).isPresent();
        return timeOfDay && column(headings, "date") >= 0 ? (date.isEmpty() ? "?" : date) + " " + time : time;
    }

    String label(List<String> cells) {
        return cell(cells, "label");
    }

    private String cell(List<String> cells, String heading) {
        int column = column(headings, heading);
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
}
