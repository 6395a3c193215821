package org.tpopt.signals.array;

import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;

/** Which columns of a sheet are read as recordings. */
final class ChannelColumns {
    private ChannelColumns() {}

    /**
     * A column's heading, or else its number from 1, or both if another has that heading too. A lone column with no
     * heading goes by the instrument in its file's name, if that has one in capitals: run_h1 may be the first hour.
     */
    static String name(Sheet sheet, Input input, int first, int column) {
        List<String> names = sheet.names();
        String heading = names.isEmpty() ? "" : names.get(column);
        if (heading.isEmpty() && sheet.grid().columns() == first + 1L) {
            String instrument = InstrumentNames.in("", input);
            heading = new File(input.location()).getName().contains(instrument) ? instrument : "";
        }
        boolean shared = names.indexOf(heading) != names.lastIndexOf(heading);
        return heading.isEmpty() || shared ? (heading + " " + (column - first + 1)).strip() : heading;
    }

    /** All the columns from {@code first}, or those that were chosen. */
    static List<Integer> chosen(Sheet sheet, Input input, int first) {
        if (sheet.grid().columns() > Limits.CHANNELS) {
            throw new InputException(sheet.origin() + " has more than the limit of " + Limits.CHANNELS
                    + " channels. If each row is a channel, say `layout=rows`.");
        }
        List<String> names = IntStream.range(first, (int) sheet.grid().columns())
                .mapToObj(column -> name(sheet, input, first, column))
                .toList();
        return ChannelChoice.among(input, sheet.origin(), names).stream()
                .map(place -> first + place)
                .toList();
    }

    /** The columns from {@code first}: the only one, the one chosen, or all if each names a different instrument. */
    static List<Integer> of(Sheet sheet, Input input, int first) {
        List<String> names = sheet.names();
        long count = sheet.grid().columns() - first;
        if (count == 1) {
            return List.of(first);
        }
        List<String> headings = names.isEmpty() ? names : names.subList(first, names.size());
        String held = sheet.origin() + " has " + count + " channels of "
                + sheet.grid().rows() + " samples" + (headings.isEmpty() ? "" : " (" + Listing.of(headings) + ")");
        Optional<String> chosen = input.options().find(Sheet.CHANNEL);
        if (chosen.isPresent()) {
            int index = headings.indexOf(chosen.get());
            if (index < 0 && chosen.get().matches("[0-9]{1,9}")) {
                index = Integer.parseInt(chosen.get()) - 1;
            }
            if (index < 0 || index >= count) {
                throw new InputException(held + ", and none is '" + chosen.get()
                        + "'. Give `channel=HEADING`, or `channel=NUMBER` from 1.");
            }
            return List.of(first + index);
        }
        if (headings.stream()
                        .map(InstrumentNames::in)
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .count()
                != count) {
            throw new InputException(held + ". Choose one with `channel=HEADING` or `channel=NUMBER`, from 1."
                    + " If it holds one signal a row, use 'tpopt detect'.");
        }
        return IntStream.range(first, names.size()).boxed().toList();
    }
}
