package org.tpopt.signals.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.io.FileContent;

/**
 * The lines of a text file, gzipped or not, in any Unicode encoding and with any line ends. A legacy code page needs
 * no option, because it can spoil only headings and comments. Unlike a {@code BufferedReader}, this bounds a line.
 */
public final class Lines implements Closeable {
    /** A longer head tells text from binary more surely, and is read of every input. */
    private static final int HEAD_BYTES = 4096;

    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char DOS_END_OF_FILE = 0x1a;

    private final String origin;
    private final Reader reader;
    private final char[] buffer = new char[1 << 13];
    private final StringBuilder pending = new StringBuilder();
    private int at;
    private int end;
    private boolean afterReturn;
    private long number;

    public Lines(Input input) throws IOException {
        this(input.location(), reader(input));
    }

    Lines(String origin, Reader reader) {
        this.origin = origin;
        this.reader = reader;
    }

    private static Reader reader(Input input) throws IOException {
        Charset charset = FileContent.charset(FileContent.head(input, HEAD_BYTES));
        return new InputStreamReader(FileContent.open(input.path()), charset);
    }

    /** Whether the file starts with something other than control characters, outside comments. */
    public static boolean isText(Input input) throws IOException {
        String head = FileContent.head(input, HEAD_BYTES);
        Charset charset = FileContent.charset(head);
        String text = new String(head.getBytes(StandardCharsets.ISO_8859_1), charset);
        boolean comment = false;
        int ascii = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            comment = c == '#' || c == '%' || (comment && c != '\n' && c != '\r');
            if (c < ' ' && !comment && !Character.isWhitespace(c) && c != DOS_END_OF_FILE) {
                return false;
            }
            ascii += c < 0x80 ? 1 : 0;
        }
        // Binary data that start with a zero pass for unmarked UTF-16, but only one such character in 512 is ASCII.
        return !text.isEmpty()
                && (charset.equals(StandardCharsets.UTF_8)
                        || text.charAt(0) == BYTE_ORDER_MARK
                        || 16 * ascii > text.length());
    }

    /** The number of the line last returned, from 1. */
    public long number() {
        return number;
    }

    /** The next line without its end, or null after the last. */
    public @Nullable String next() throws IOException {
        pending.setLength(0);
        while (fill()) {
            if (afterReturn && buffer[at] == '\n') {
                at++;
            }
            afterReturn = false;
            int from = at;
            while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
                at++;
            }
            if (pending.length() + at - from > Limits.LINE_LENGTH) {
                throw new InputException(origin + ": line " + (number + 1) + " is longer than the limit of "
                        + Limits.LINE_LENGTH + " characters. Save one value a line, or save it as .npy.");
            }
            if (at < end) {
                afterReturn = buffer[at] == '\r';
                int length = at++ - from;
                return counted(
                        pending.isEmpty()
                                ? new String(buffer, from, length)
                                : pending.append(buffer, from, length).toString());
            }
            pending.append(buffer, from, at - from);
        }
        return pending.isEmpty() ? null : counted(pending.toString());
    }

    private String counted(String line) {
        number++;
        boolean marked = !line.isEmpty() && (line.charAt(0) == BYTE_ORDER_MARK || line.charAt(0) == DOS_END_OF_FILE);
        return marked ? line.substring(1) : line;
    }

    private boolean fill() throws IOException {
        if (at == end) {
            at = 0;
            end = Math.max(0, reader.read(buffer));
        }
        return at < end;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
