package org.tpopt.report;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.FileFormat;

/**
 * Writes CSV in UTF-8, a cell at a time, into a buffer that is reused. It formats floats itself: the JDK would take a
 * fifth of the time of {@code detect}, and as long again to be compiled. For one thread.
 */
public final class CsvWriter {
    private static final String FORMULA_STARTS = "=+-@\t\r";
    private static final int BYTES_PER_WRITE = 1 << 16;
    private static final long[] POWERS_OF_TEN = new long[13];
    /** More than the characters of any number. */
    private static final int ROOM = 32;

    static {
        POWERS_OF_TEN[0] = 1;
        for (int i = 1; i < POWERS_OF_TEN.length; i++) {
            POWERS_OF_TEN[i] = 10 * POWERS_OF_TEN[i - 1];
        }
    }

    private final @Nullable OutputStream out;

    /** Each cell ends in a comma, until {@link #endRow} replaces the last. */
    private byte[] bytes = new byte[256];

    private int size;

    /** Keeps the text until {@link #drainTo} or {@link #toString} takes it. */
    public CsvWriter() {
        this(null);
    }

    private CsvWriter(@Nullable OutputStream out) {
        this.out = out;
    }

    /** Writes a table as it is made, whole rows at a time, and leaves the stream open. */
    public static void write(OutputStream out, Consumer<CsvWriter> table) throws IOException {
        CsvWriter writer = new CsvWriter(out);
        table.accept(writer);
        writer.drainTo(out);
        out.flush();
    }

    /** Writes a table to a file, whole or not at all, in the {@linkplain FileFormat#text form} that its name asks for. */
    public static void write(Path file, Consumer<CsvWriter> table) throws IOException {
        FileFormat.of(file, FileFormat.TEXT);
        AtomicFile.write(file, out -> {
            try (OutputStream text = FileFormat.text(file, out)) {
                write(text, table);
            }
        });
    }

    /** A whole row of names. */
    public void header(List<String> names) {
        names.forEach(this::text);
        endRow();
    }

    /** Quotes the text where CSV needs it, and puts an apostrophe before what a spreadsheet would run as a formula. */
    public CsvWriter text(String text) {
        String inert = !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
        boolean plain = inert.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r' || c == '\t');
        return verbatim(plain ? inert : '"' + inert.replace("\"", "\"\"") + '"');
    }

    /** A cell of our own making, such as a formatted number, whose minus sign must not be taken for a formula. */
    public CsvWriter verbatim(String cell) {
        return cells((cell + ",").getBytes(StandardCharsets.UTF_8));
    }

    /** Cells that {@link #toBytes} gave, for those that recur in many rows. */
    public CsvWriter cells(byte[] cells) {
        reserve(cells.length);
        System.arraycopy(cells, 0, bytes, size, cells.length);
        size += cells.length;
        return this;
    }

    /** A number that is not negative. */
    public CsvWriter index(long value) {
        return decimal(value, 0);
    }

    /** A number in the form of {@link Float#toString}, with just enough digits to be read back. */
    public CsvWriter number(float value) {
        float magnitude = Math.abs(value);
        if (!(magnitude >= 1e-3f && magnitude < 1e7f)) {
            return verbatim(Float.toString(value));
        }
        // Starts at six significant digits, which never say more than a float holds. Nine always say all.
        int decimals = 1;
        while (magnitude * (double) POWERS_OF_TEN[decimals] < 1e5) {
            decimals++;
        }
        long digits = Math.round(magnitude * (double) POWERS_OF_TEN[decimals]);
        while ((float) (digits / (double) POWERS_OF_TEN[decimals]) != magnitude) {
            digits = Math.round(magnitude * (double) POWERS_OF_TEN[++decimals]);
        }
        for (; decimals > 1 && digits % 10 == 0; decimals--) {
            digits /= 10;
        }
        reserve(1);
        bytes[size] = '-';
        size += Float.floatToRawIntBits(value) >>> 31;
        return decimal(digits, decimals);
    }

    /** Ends a row of one cell or more. */
    public void endRow() {
        bytes[size - 1] = '\n';
        if (out != null && size >= BYTES_PER_WRITE) {
            try {
                drainTo(out);
            } catch (IOException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
        }
    }

    /** Writes what has been gathered, and starts again. */
    public void drainTo(OutputStream stream) throws IOException {
        stream.write(bytes, 0, size);
        size = 0;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    @Override
    public String toString() {
        return new String(bytes, 0, size, StandardCharsets.UTF_8);
    }

    /** Appends {@code digits / 10^decimals}, and a comma. It is written backward, and then moved into place. */
    private CsvWriter decimal(long digits, int decimals) {
        reserve(ROOM);
        int end = size + ROOM;
        int at = end;
        bytes[--at] = ',';
        int place = 0;
        for (long left = digits; left > 0 || place <= decimals; left /= 10) {
            bytes[--at] = (byte) ('0' + left % 10);
            if (++place == decimals) {
                bytes[--at] = '.';
            }
        }
        System.arraycopy(bytes, at, bytes, size, end - at);
        size += end - at;
        return this;
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (size + more));
        }
    }
}
