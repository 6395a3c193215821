package org.tpopt.signals.text;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.SpectrumWords;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.StoredSpectrum;

/**
 * A frequency and one or more densities on each line. Since there must be two cells, each line shows its own separator
 * and decimal mark, and nothing is guessed as it is in a {@link TextTable}.
 */
final class SpectrumText {
    private static final Pattern IGNORED = Pattern.compile("([#%]|```).*|[\"\uFEFF]", Pattern.DOTALL);
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\u00a0,;|]+");
    private static final Pattern DECIMAL_COMMAS = Pattern.compile("[;\t|]|^[^.]*[0-9] +[0-9][^.]*$");

    /** Spaces part headings too, but not a heading from its unit in brackets. */
    private static final Pattern BETWEEN_HEADINGS = Pattern.compile("\\h+(?![\\h(\\[]|[^(\\[]*[)\\]])");

    private SpectrumText() {}

    static List<StoredSpectrum> read(String origin, Lines lines) throws IOException {
        try (Spill spill = new Spill(origin)) {
            List<String> above = new ArrayList<>();
            long rows = 0;
            int width = 2;
            for (String line = lines.next(); line != null; line = lines.next()) {
                String[] cells = cells(line);
                if (cells.length == 0 || (rows == 0 && isHeading(cells))) {
                    if (rows == 0
                            && above.size() < Limits.PREAMBLE_ROWS
                            && line.chars().anyMatch(Character::isLetter)) {
                        above.add(line.replaceFirst("^\"?\\h*[#%]+ *", ""));
                    }
                    continue;
                }
                width = rows == 0 ? Math.max(2, cells.length) : width;
                for (int column = 0; column < width; column++) {
                    double value = cells.length == width ? number(cells[column]) : Double.NaN;
                    if (Double.isNaN(value)) {
                        throw new InputException(origin + ", line " + lines.number() + " is not "
                                + (width == 2 ? "two" : width) + " numbers. A spectrum has a frequency in hertz and"
                                + " its densities on each line, with 0 for one that is unknown.");
                    }
                    spill.addDouble(value);
                }
                rows++;
            }
            Grid grid = Grid.rowMajor(spill.finish(NumberType.FLOAT64, ByteOrder.LITTLE_ENDIAN), rows, width);
            return StoredSpectrum.ofTable(origin, grid, headings(origin, above, width));
        }
    }

    /** Beside a semicolon, a tab, a bar or a space, a comma is a decimal mark. */
    private static String[] cells(String line) {
        String bare = line.replace("\"", "").strip();
        boolean spreadsheetError = bare.startsWith("#") && !ContentLines.isComment(bare);
        String text =
                spreadsheetError ? bare : IGNORED.matcher(line).replaceAll("").strip();
        if (text.isEmpty()) {
            return new String[0];
        }
        return SEPARATORS.split(DECIMAL_COMMAS.matcher(text).find() ? text.replace(',', '.') : text, 0);
    }

    /** A short line that ends in a density, or any that ends in two, is a row whose frequency is damaged. */
    private static boolean isHeading(String[] cells) {
        boolean row = isDensity(cells[cells.length - 1]) && (cells.length <= 3 || isDensity(cells[cells.length - 2]));
        return !Double.isFinite(number(cells[0])) && !row;
    }

    private static boolean isDensity(String cell) {
        return Double.isFinite(number(cell)) && !cell.matches("[0-9]+");
    }

    /** Of the lines that head a frequency, the names joined with the units. Titles are passed over. */
    private static List<String> headings(String origin, List<String> above, int width) {
        List<String> joined = new ArrayList<>(Collections.nCopies(width, ""));
        for (int i = 0; i < above.size(); i++) {
            boolean lastOfMany = width > 2 && i == above.size() - 1;
            splits(above.get(i))
                    .filter(cells -> cells.size() == width)
                    // The first cell stands over the frequencies, so if it names a detector the line is a title.
                    .filter(cells -> cells.stream().anyMatch(Headings::isFrequency)
                            || (lastOfMany
                                    && SpectrumWords.detector(cells.get(0)).isEmpty()))
                    .findFirst()
                    .ifPresent(cells -> {
                        for (int column = 0; column < width; column++) {
                            joined.set(column, (joined.get(column) + " " + cells.get(column)).strip());
                        }
                    });
        }
        if (!joined.stream().allMatch(String::isEmpty)) {
            return joined;
        }
        if (!above.isEmpty() && splits(above.get(above.size() - 1)).anyMatch(cells -> namesTooMany(cells, width))) {
            throw new InputException(origin + " has headings for more detectors than it has columns of densities."
                    + " Write 0 in a column that is empty, or remove its heading.");
        }
        return List.of();
    }

    private static boolean namesTooMany(List<String> cells, int width) {
        return Headings.isFrequency(cells.get(0))
                && cells.stream()
                                .map(SpectrumWords::detector)
                                .filter(name -> !name.isEmpty())
                                .distinct()
                                .count()
                        >= width;
    }

    private static Stream<List<String>> splits(String line) {
        String text = line.replaceFirst("[,;\\h]+$", "");
        return Stream.concat(
                Stream.of(Separator.TAB, Separator.SEMICOLON, Separator.BAR, Separator.COMMA)
                        .map(separator -> separator.split(text)),
                Stream.of(BETWEEN_HEADINGS.split(text.strip(), -1), text.strip().split("\\h{2,}", -1))
                        .map(List::of));
    }

    /** NaN for a cell that is missing or is no number. */
    private static double number(String cell) {
        try {
            return Notation.POINT.parse(cell);
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
