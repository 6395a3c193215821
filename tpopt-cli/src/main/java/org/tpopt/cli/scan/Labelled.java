package org.tpopt.cli.scan;

import java.io.File;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An argument of the form {@code [H1=]FILE}. The detector is empty if there is no label. */
record Labelled(String detector, String location) {
    static final String NAME = "[A-Za-z0-9_:-]{1,64}";

    private static final Pattern FORM = Pattern.compile("(" + NAME + ")=(.+)", Pattern.DOTALL);

    /** A file that exists under the whole name has no label. */
    static Labelled parse(String argument) {
        Matcher matcher = FORM.matcher(argument);
        return matcher.matches() && !new File(argument).exists()
                ? new Labelled(matcher.group(1), matcher.group(2))
                : new Labelled("", argument);
    }

    Path path() {
        return Path.of(location);
    }
}
