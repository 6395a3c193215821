package org.tpopt.signals.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** How a file writes its numbers. */
enum Notation {
    /** 1234.5 or 1,234.5. */
    POINT,
    /** 1234,5 or 1.234,5. */
    COMMA,
    /** No sign of either has been seen, so 1,234 is refused. */
    EITHER;

    /** Characters in a cell. A round bound, above the 309 digits of the largest double written in full. */
    private static final int LONGEST = 400;

    private static final Pattern PLAIN = Pattern.compile("[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)(e[-+]?[0-9]+)?");
    private static final Pattern MISSING = Pattern.compile("|[-+]?nan|na|n/a|#n/a|null|none");
    private static final Pattern INFINITE = Pattern.compile("[-+]?(inf|infinity|\u221e)");
    private static final Pattern GROUPED_BY_COMMAS = Pattern.compile("[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\\.[0-9]*)?");
    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("[-+]?[1-9][0-9]{0,2}(\\.[0-9]{3})+(,[0-9]*)?");

    /** The notation that some cells show. Spreadsheets part cells with semicolons where the comma is decimal. */
    static Notation shownBy(List<String> cells, Separator separator) {
        boolean commas = false;
        for (String cell : cells) {
            if (cell.indexOf(',') >= 0) {
                commas |= COMMA.accepts(cell);
                if (COMMA.accepts(cell) && !POINT.accepts(cell)) {
                    return COMMA;
                }
            }
        }
        if (cells.stream().anyMatch(cell -> cell.indexOf('.') >= 0 && POINT.accepts(cell) && !COMMA.accepts(cell))) {
            return POINT;
        }
        return commas && separator == Separator.SEMICOLON ? COMMA : EITHER;
    }

    /** Whether a cell is a number, or marks a missing one, in either notation. */
    static boolean isNumber(String cell) {
        return POINT.accepts(cell) || COMMA.accepts(cell);
    }

    boolean accepts(String cell) {
        try {
            parse(cell);
            return true;
        } catch (NumberFormatException e) {
            return false;
        }
    }

    /**
     * The number in a cell; NaN if it is empty or marked as missing.
     *
     * @throws NumberFormatException if it is anything else
     */
    double parse(String cell) {
        if (cell.length() > LONGEST) {
            throw new NumberFormatException();
        }
        if (isPlain(cell)) {
            return JavaDoubleParser.parseDouble(this == COMMA ? cell.replace(',', '.') : cell);
        }
        if (cell.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER)) {
            // Normalising would turn a superscript into a digit, and so a power of ten into another number.
            throw new NumberFormatException();
        }
        // Typographic signs and spaces, and Fortran's exponent.
        String text = Normalizer.normalize(cell.replace("\u00a0", "").replace("\u202f", ""), Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replace('\u2212', '-')
                .replace('d', 'e')
                .strip();
        if (MISSING.matcher(text).matches()) {
            return Double.NaN;
        }
        if (INFINITE.matcher(text).matches()) {
            return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        text = withPoint(text);
        if (!PLAIN.matcher(text).matches()) {
            throw new NumberFormatException();
        }
        return JavaDoubleParser.parseDouble(text);
    }

    private boolean isPlain(String cell) {
        char mark = this == COMMA ? ',' : '.';
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if ((c < '0' || c > '9') && c != mark && c != '-' && c != '+' && c != 'e' && c != 'E') {
                return false;
            }
        }
        return !cell.isEmpty();
    }

    private String withPoint(String text) {
        if (this == COMMA) {
            String ungrouped = GROUPED_BY_POINTS.matcher(text).matches() ? text.replace(".", "") : text;
            return ungrouped.indexOf('.') >= 0 ? "not a number" : ungrouped.replace(',', '.');
        }
        if (GROUPED_BY_COMMAS.matcher(text).matches()) {
            return this == POINT ? text.replace(",", "") : text;
        }
        return this == POINT ? text : text.replace(',', '.');
    }
}
