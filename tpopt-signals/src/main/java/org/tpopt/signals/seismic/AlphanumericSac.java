package org.tpopt.signals.seismic;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.Values;
import org.tpopt.signals.text.Lines;

/**
 * SAC as text: the header's floats, whole numbers and names, then the samples, five a line.
 *
 * @param header as a binary file has it
 * @param numbers all that follow the header: the samples, then any footer
 * @param count how many those are
 */
record AlphanumericSac(ByteBuffer header, Values numbers, long count) {
    /** The header's floats, then its first whole numbers, up to the version. */
    static final Pattern START =
            Pattern.compile("(?s)(?=.*-12345\\.0)([-+. \\deE]{40,80}\\r?\\n){14}[- \\d]{9,60}\\r?\\n *-?\\d+ +[67] .*");

    private static final int FLOAT_LINES = 14;
    private static final int WHOLE_LINES = 8;
    private static final int NAME_LINES = 8;
    private static final int NUMBERS_A_LINE = 5;
    private static final int NAME_LINE_BYTES = 24;

    static AlphanumericSac read(Input input) throws IOException {
        try (Lines lines = new Lines(input);
                Spill spill = new Spill(input.location())) {
            try {
                ByteBuffer header = header(input, lines);
                long count = 0;
                for (String line = lines.next(); line != null; line = lines.next()) {
                    for (StringTokenizer cells = new StringTokenizer(line); cells.hasMoreTokens(); count++) {
                        spill.addDouble(SlistSource.number(input, lines.number(), cells.nextToken()));
                    }
                }
                return new AlphanumericSac(header, spill.finish(NumberType.FLOAT64, ByteOrder.LITTLE_ENDIAN), count);
            } catch (NumberFormatException e) {
                throw notSac(input, lines);
            }
        }
    }

    private static ByteBuffer header(Input input, Lines lines) throws IOException {
        ByteBuffer header = ByteBuffer.allocate(SacSource.HEADER_BYTES);
        for (int row = 0; row < FLOAT_LINES + WHOLE_LINES + NAME_LINES; row++) {
            String line = lines.next();
            if (line == null) {
                throw notSac(input, lines);
            }
            if (row >= FLOAT_LINES + WHOLE_LINES) {
                header.put(
                        (line + " ".repeat(NAME_LINE_BYTES)).getBytes(StandardCharsets.ISO_8859_1), 0, NAME_LINE_BYTES);
                continue;
            }
            StringTokenizer cells = new StringTokenizer(line);
            if (cells.countTokens() != NUMBERS_A_LINE) {
                throw notSac(input, lines);
            }
            while (cells.hasMoreTokens()) {
                if (row < FLOAT_LINES) {
                    header.putFloat(Float.parseFloat(cells.nextToken()));
                } else {
                    header.putInt(Integer.parseInt(cells.nextToken()));
                }
            }
        }
        return header;
    }

    private static InputException notSac(Input input, Lines lines) {
        return new InputException(input.location() + " has no binary SAC header, and line " + lines.number()
                + " does not fit an alphanumeric one. Write or download it again.");
    }
}
