package org.tpopt.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;

/** Prints results for {@code --json}. */
public final class Json {
    private Json() {}

    /** Prints maps, lists, numbers and text. */
    public static void print(Object value, PrintWriter out) throws IOException {
        out.println(new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(value));
    }
}
