package org.tpopt.signals.text;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;

/** How a file parts its cells and writes its numbers. */
record Dialect(Separator separator, Notation notation) {
    static final Option<String> SEPARATOR = Option.choice(
            "separator", "what parts the cells; by default it is found", "comma", "semicolon", "tab", "bar", "space");
    static final Option<String> DECIMAL =
            Option.choice("decimal", "the decimal mark; by default it is found", "point", "comma");

    /** A larger sample gives more evidence, and opens wide files more slowly. */
    private static final int LINES_TRIED = 5;

    private static final int CELLS_TRIED = 20_000;
    private static final Pattern TWO_INTEGERS = Pattern.compile("[-+]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+)?");
    private static final Pattern FRACTION = Pattern.compile("-0,.*|.*,0[0-9].*|.*[eE].*|[^,]*");

    /** The dialect of a file's first rows, judged by the last of them, which are past any title. */
    static Dialect of(Input input, List<String> rows) {
        List<String> body = rows.subList(rows.size() / 2, rows.size());
        Optional<Notation> stated = statedNotation(input);
        Separator separator = input.options()
                .find(SEPARATOR)
                .map(word -> Separator.valueOf(upper(word)))
                .orElseGet(() -> separator(input, rows, body, stated));
        return new Dialect(
                separator,
                stated.orElseGet(() -> Notation.shownBy(
                        rows.stream()
                                .flatMap(row -> separator.split(row).stream())
                                .limit(CELLS_TRIED
                                        + (long) separator.split(rows.get(0)).size())
                                .toList(),
                        separator)));
    }

    static Optional<Notation> statedNotation(Input input) {
        return input.options().find(DECIMAL).map(word -> Notation.valueOf(upper(word)));
    }

    private static Separator separator(Input input, List<String> rows, List<String> body, Optional<Notation> stated) {
        Separator fitting = Separator.fitting(body.subList(Math.max(0, body.size() - LINES_TRIED), body.size()));
        if (fitting != Separator.COMMA
                || stated.equals(Optional.of(Notation.POINT))
                || !body.stream()
                        .allMatch(row -> TWO_INTEGERS.matcher(row.strip()).matches())) {
            return fitting;
        }
        // 12,5 is one number with a decimal comma, or two whole ones.
        if (stated.isPresent()
                || body.stream().anyMatch(row -> FRACTION.matcher(row.strip()).matches())) {
            return Separator.SPACE;
        }
        boolean headed = rows.stream()
                .map(Separator.COMMA::split)
                .anyMatch(cells -> cells.size() == 2 && cells.stream().noneMatch(Notation::isNumber));
        if (headed || counts(body)) {
            return Separator.COMMA;
        }
        throw new InputException(
                input.location() + ": a line such as '" + body.get(0).strip()
                        + "' is either one number with a decimal comma or two whole numbers."
                        + " Say which with `decimal=comma` or `separator=comma`.");
    }

    /** Whether the numbers before the commas go up by one. */
    private static boolean counts(List<String> rows) {
        double first = Double.parseDouble(Separator.COMMA.split(rows.get(0)).get(0));
        for (int i = 1; i < rows.size(); i++) {
            if (Double.parseDouble(Separator.COMMA.split(rows.get(i)).get(0)) != first + i) {
                return false;
            }
        }
        return rows.size() > 3;
    }

    private static String upper(String word) {
        return word.toUpperCase(Locale.ROOT);
    }
}
