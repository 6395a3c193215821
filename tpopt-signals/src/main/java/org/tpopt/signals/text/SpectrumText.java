package org.tpopt.signals.text;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.regex.Pattern;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.StoredSpectrum;

/**
 * A frequency and a density on each line. Since there must be two cells, each line shows its own separator and decimal
 * mark, and nothing is guessed or left out as it is in a {@link TextTable}.
 */
final class SpectrumText {
    private static final Pattern IGNORED = Pattern.compile("[#%].*|[\"\uFEFF]", Pattern.DOTALL);
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\u00a0,;]+");

    private SpectrumText() {}

    static Spectrum read(String origin, Lines lines) throws IOException {
        try (Spill spill = new Spill(origin)) {
            long rows = 0;
            for (String line = lines.next(); line != null; line = lines.next()) {
                String[] cells = cells(line);
                if (cells.length == 0 || (rows == 0 && isHeading(cells))) {
                    continue;
                }
                double frequency = number(cells[0]);
                double density = cells.length == 2 ? number(cells[1]) : Double.NaN;
                if (!Double.isFinite(frequency) || Double.isNaN(density)) {
                    throw new InputException(origin + ", line " + lines.number()
                            + " is not two numbers. A spectrum has a frequency in hertz and a density on each line.");
                }
                spill.addDouble(frequency);
                spill.addDouble(density);
                rows++;
            }
            return StoredSpectrum.ofColumns(
                    origin, Grid.rowMajor(spill.finish(NumberType.FLOAT64, ByteOrder.LITTLE_ENDIAN), rows, 2));
        }
    }

    /** Beside a semicolon or a tab, a comma is a decimal mark. */
    private static String[] cells(String line) {
        String bare = line.replace("\"", "").strip();
        boolean spreadsheetError = bare.startsWith("#") && !ContentLines.isComment(bare);
        String text =
                spreadsheetError ? bare : IGNORED.matcher(line).replaceAll("").strip();
        if (text.isEmpty()) {
            return new String[0];
        }
        return SEPARATORS.split(text.contains(";") || text.contains("\t") ? text.replace(',', '.') : text, 0);
    }

    /** A short line that ends in a density is a row whose frequency is damaged, and must not be skipped. */
    private static boolean isHeading(String[] cells) {
        String last = cells[cells.length - 1];
        return !Double.isFinite(number(cells[0]))
                && (cells.length > 3 || !Double.isFinite(number(last)) || last.matches("[0-9]+"));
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
