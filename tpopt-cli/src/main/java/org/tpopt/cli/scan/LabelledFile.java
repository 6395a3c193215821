package org.tpopt.cli.scan;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.InputException;

/** An argument of the form {@code [H1=]FILE}. The instrument is empty if there is no label. */
record LabelledFile(String instrument, String location) {
    static final String NAME = "[A-Za-z0-9_:-][A-Za-z0-9_:.-]{0,63}";

    private static final Pattern FORM = Pattern.compile("(" + NAME + ")=(.+)", Pattern.DOTALL);

    /** A file that exists under the whole name has no label. */
    static LabelledFile parse(String argument) {
        Matcher matcher = FORM.matcher(argument);
        return matcher.matches() && !new File(argument).exists()
                ? new LabelledFile(matcher.group(1), matcher.group(2))
                : new LabelledFile("", argument);
    }

    /** Refuses a label that is none of these. */
    void checkAmong(List<String> instruments) {
        if (!instrument.isEmpty()
                && !instruments.contains(instrument)
                && !instruments.contains(instrument.toUpperCase(Locale.ROOT))) {
            throw new InputException(location + " is labelled " + instrument + ", but the detectors here are "
                    + instruments + ". Use one of those, or no label.");
        }
    }

    Path path() {
        return Path.of(location);
    }
}
