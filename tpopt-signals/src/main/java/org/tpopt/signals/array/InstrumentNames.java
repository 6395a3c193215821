package org.tpopt.signals.array;

import java.io.File;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.tpopt.api.Input;

/** Finds a gravitational-wave instrument's name, such as {@code H1}, in the name of a channel, a dataset or a file. */
public final class InstrumentNames {
    private static final Pattern NAME = Pattern.compile("(?i)(?<![a-z0-9])(H1|H2|L1|V1|K1|G1|I1)(?![a-z0-9])");

    /** After the start of a name, such a word is likelier to be a version or a number, as in run_v1. */
    private static final Pattern NAMESAKE = Pattern.compile("(?<=[^/ ])(h2|[vkgi]1)");

    private InstrumentNames() {}

    /** The first instrument that the text names, one in capitals before any other; empty if none. */
    public static String in(String text) {
        return NAME.matcher(NAMESAKE.matcher(text).replaceAll("-"))
                .results()
                .map(MatchResult::group)
                .min(Comparator.comparing(name -> Character.isLowerCase(name.charAt(0))))
                .orElse("")
                .toUpperCase(Locale.ROOT);
    }

    /** The instrument that the text names, or else the one that the file's name does. */
    public static String in(String text, Input input) {
        String named = in(text);
        return named.isEmpty() ? in(new File(input.location()).getName()) : named;
    }
}
