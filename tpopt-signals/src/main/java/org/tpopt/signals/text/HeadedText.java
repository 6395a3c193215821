package org.tpopt.signals.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Table;
import org.tpopt.signals.text.ContentLines.NumberedLine;

/** Columns of numbers under a line of headings, which may be a comment, as NumPy writes it. */
final class HeadedText {
    /** The rows that show which decimal mark is used. */
    private static final int ROWS_TRIED = 100;

    private HeadedText() {}

    /** Empty unless one of the headings is {@code key}. */
    static Optional<Table> read(Input input, Lines lines, String key) throws IOException {
        ContentLines content = new ContentLines(lines, 0);
        List<NumberedLine> rows = new ArrayList<>();
        for (NumberedLine row = content.next(); row != null; row = content.next()) {
            rows.add(row);
            if (rows.size() == 1
                    && headings(row.text(), key).isEmpty()
                    && commented(content, key).isEmpty()) {
                return Optional.empty();
            }
        }
        Optional<List<String>> first = rows.stream().findFirst().flatMap(row -> headings(row.text(), key));
        return first.or(() -> commented(content, key))
                .map(names -> table(input, names, rows.subList(first.isPresent() ? 1 : 0, rows.size())));
    }

    private static Optional<List<String>> commented(ContentLines content, String key) {
        return content.comments().stream()
                .flatMap(line -> headings(line, key).stream())
                .reduce((one, later) -> later);
    }

    private static Optional<List<String>> headings(String line, String key) {
        return Stream.of(Separator.values())
                .map(separator -> separator.split(line))
                .filter(cells -> cells.contains(key))
                .findFirst();
    }

    private static Table table(Input input, List<String> names, List<NumberedLine> rows) {
        if (rows.isEmpty()) {
            return new Table(names, 0, new double[0]);
        }
        List<String> tried =
                rows.stream().limit(ROWS_TRIED).map(NumberedLine::text).toList();
        Separator separator = Stream.of(Separator.values())
                .filter(one -> one.split(tried.get(0)).size() == names.size())
                .findFirst()
                .orElse(Separator.COMMA);
        Notation notation = Notation.shownBy(
                tried.stream().flatMap(row -> separator.split(row).stream()).toList(), separator);
        DoubleStream.Builder values = DoubleStream.builder();
        for (NumberedLine row : rows) {
            List<String> cells = separator.split(row.text());
            if (cells.size() != names.size()) {
                throw new InputException(input.location() + ": line " + row.number() + " has " + cells.size()
                        + " cells, but there are " + names.size() + " headings. Repair it, or start a remark with #.");
            }
            cells.forEach(cell -> values.add(notation.accepts(cell) ? notation.parse(cell) : Double.NaN));
        }
        return new Table(names, rows.size(), values.build().toArray());
    }
}
