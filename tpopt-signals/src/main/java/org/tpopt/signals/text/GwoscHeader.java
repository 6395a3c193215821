package org.tpopt.signals.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.InstrumentNames;
import org.tpopt.signals.array.Sheet;

/** The comments in which GWOSC's text files state their instrument and their clock. */
final class GwoscHeader {
    private static final String NUMBER = "([0-9]{1,15}(?:\\.[0-9]{1,15})?)";
    private static final Pattern RATE = Pattern.compile(NUMBER + " samples per second");
    private static final Pattern SPAN = Pattern.compile("starting GPS " + NUMBER + " duration " + NUMBER);

    private GwoscHeader() {}

    /** The sheet with the clock and the instrument that its comments state, if they do. */
    static Sheet apply(List<String> comments, Sheet sheet) {
        String text = String.join(" ", comments).replaceAll("\\h+", " ");
        Matcher rate = RATE.matcher(text);
        Matcher span = SPAN.matcher(text);
        if (sheet.grid().columns() != 1 || !rate.find() || !span.find()) {
            return sheet;
        }
        Clock clock =
                Clock.ofStep(sheet.origin(), Double.parseDouble(span.group(1)), 1 / Double.parseDouble(rate.group(1)));
        long claimed = Math.round(Double.parseDouble(span.group(2)) * clock.rate());
        if (claimed != sheet.grid().rows()) {
            throw new InputException(sheet.origin() + " is truncated or altered: its header claims " + claimed
                    + " samples, but it has " + sheet.grid().rows() + ". Download it again, or correct its duration.");
        }
        return new Sheet(sheet.origin(), sheet.grid(), List.of(InstrumentNames.in(text)), Optional.of(clock));
    }
}
