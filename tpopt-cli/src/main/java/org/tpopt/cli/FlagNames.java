package org.tpopt.cli;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** The library names a setting between backquotes. This spells it as a user of the command line would give it. */
public final class FlagNames {
    /** Apostrophes quote a user's own text. */
    private static final Pattern SETTING = Pattern.compile("(?<!')`([a-z][a-z0-9.-]*)([= ][^`]*)?`");

    private FlagNames() {}

    /** `rate HZ` becomes --rate HZ, and `layout=columns` --set layout=columns. Other quoted text stays as it is. */
    public static String spell(String message) {
        return SETTING.matcher(message).replaceAll(setting -> {
            String rest = Objects.requireNonNullElse(setting.group(2), "");
            String flag = (rest.startsWith("=") ? "--set " : "--") + setting.group(1);
            boolean known = rest.startsWith("=") || takes(Main.commandLine(), flag);
            return Matcher.quoteReplacement(known ? flag + rest : setting.group());
        });
    }

    private static boolean takes(CommandLine command, String flag) {
        return command.getCommandSpec().optionsMap().containsKey(flag)
                || command.getSubcommands().values().stream().anyMatch(inner -> takes(inner, flag));
    }
}
