package org.tpopt.signals.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.FileBytes;
import org.tpopt.signals.array.Limits;

/**
 * The lines of a text file, gzipped or not, in any Unicode encoding and with any line ends. A legacy code page needs
 * no option, because it can spoil only headings and comments. Unlike a {@code BufferedReader}, this bounds a line.
 */
final class Lines implements Closeable {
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

    Lines(Input input) throws IOException {
        origin = input.location();
        Charset charset = charset(FileBytes.head(input, HEAD_BYTES));
        InputStream in = FileBytes.open(input.path());
        reader = new InputStreamReader(in, charset);
    }

    /** Whether the file starts with something other than control characters. */
    static boolean isText(Input input) throws IOException {
        String head = FileBytes.head(input, HEAD_BYTES);
        String text = new String(head.getBytes(StandardCharsets.ISO_8859_1), charset(head));
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' && !Character.isWhitespace(c) && c != DOS_END_OF_FILE) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /** By the byte-order mark, or else by where ASCII leaves its zero bytes. */
    private static Charset charset(String head) {
        if (head.startsWith("\u00ff\u00fe\0\0")) {
            return Charset.forName("UTF-32LE");
        }
        if (head.startsWith("\0\0\u00fe\u00ff")) {
            return Charset.forName("UTF-32BE");
        }
        if (head.startsWith("\u00ff\u00fe") || zerosAt(head, 1)) {
            return StandardCharsets.UTF_16LE;
        }
        return head.startsWith("\u00fe\u00ff") || zerosAt(head, 0) ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    private static boolean zerosAt(String head, int parity) {
        for (int i = 0; i < Math.min(16, head.length()); i++) {
            if ((head.charAt(i) == 0) != (i % 2 == parity)) {
                return false;
            }
        }
        return head.length() >= 4;
    }

    /** The number of the line last returned, from 1. */
    long number() {
        return number;
    }

    /** The next line without its end, or null after the last. */
    @Nullable
    String next() throws IOException {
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
