package org.tpopt.signals.array;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.Input;

/** Finds a gravitational-wave instrument's name, such as {@code H1}, in the name of a channel, a dataset or a file. */
public final class InstrumentNames {
    private static final Pattern NAME = Pattern.compile("(?<![A-Za-z0-9])(H1|H2|L1|V1|K1|G1|I1)(?![A-Za-z0-9])");

    private InstrumentNames() {}

    /** The first instrument that the text names; empty if none. */
    public static String in(String text) {
        Matcher matcher = NAME.matcher(text);
        return matcher.find() ? matcher.group(1) : "";
    }

    /** The instrument that the text names, or else the one that the file's name does. */
    public static String in(String text, Input input) {
        String named = in(text);
        Path file = input.path().getFileName();
        return named.isEmpty() && file != null ? in(file.toString()) : named;
    }
}
