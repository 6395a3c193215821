package org.tpopt.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/**
 * Where a command prints.
 *
 * @param out for results
 * @param err for messages that {@code --quiet} must not hide
 */
public record Console(PrintWriter out, PrintWriter err) {
    /** Standard output takes no more, so there is no use in going on. */
    static final class OutputClosed extends IOException {
        private static final long serialVersionUID = 1;
    }

    public void warn(String message) {
        err.println("tpopt: " + FlagNames.spell(message));
        err.flush();
    }

    /** Prints maps, lists, numbers and text. */
    public void printJson(Object value) throws IOException {
        out.println(new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(value));
    }

    /** Standard output, for a writer of UTF-8 that writes whole characters. */
    public OutputStream stream() {
        return new OutputStream() {
            @Override
            public void write(int ascii) throws IOException {
                write(new byte[] {(byte) ascii}, 0, 1);
            }

            @Override
            public void write(byte[] text, int offset, int length) throws IOException {
                out.write(new String(text, offset, length, StandardCharsets.UTF_8));
                if (out.checkError() || System.out.checkError()) {
                    throw new OutputClosed();
                }
            }
        };
    }
}
