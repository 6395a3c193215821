package org.tpopt.signals.array;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;

/** What the first column of a sheet holds: data, a clock or a row number. */
enum FirstColumn {
    DATA,
    TIME,
    INDEX;

    /** Fewer values too easily rise evenly by chance. */
    private static final int FEWEST_TIMES = 4;

    /** The sheet's columns of data. */
    Grid data(Sheet sheet) {
        Grid grid = sheet.grid();
        if (this == DATA) {
            return grid;
        }
        if (grid.columns() == 1) {
            throw new InputException(sheet.origin() + " has one column, so that column must be the data. Leave out"
                    + " `first-column=" + name().toLowerCase(Locale.ROOT) + "`.");
        }
        return grid.columns(1, grid.columns() - 1);
    }

    /** As the user says, or else as its heading or its steps show. */
    static FirstColumn of(Sheet sheet, Input input, Optional<String> layout, boolean recording) throws IOException {
        Grid grid = sheet.grid();
        List<String> names = sheet.names();
        Optional<String> stated = input.options().find(Sheet.FIRST_COLUMN);
        if (stated.isPresent()) {
            return valueOf(stated.get().toUpperCase(Locale.ROOT));
        }
        if (grid.columns() == 1) {
            return DATA;
        }
        boolean inRows = layout.isPresent() && layout.get().equals("rows");
        if (!names.isEmpty()) {
            if (input.options().find(Sheet.CLOCK).filter(names.get(0)::equals).isPresent()) {
                return TIME;
            }
            if (Headings.isIndex(names.get(0))) {
                return INDEX;
            }
            if (Headings.isTime(names.get(0))
                    || (recording && Headings.isClock(names.get(0)) && !TimeColumn.isNamesake(names.get(0), grid))) {
                return inRows ? INDEX : TIME;
            }
        }
        if (grid.rows() < FEWEST_TIMES || sheet.clock().isPresent()) {
            return DATA;
        }
        boolean narrow = recording || grid.columns() == 2;
        if (!Clock.seemsEven(grid, 0)) {
            // A clock with a gap is still a clock, and reading it as one says where the gap is.
            return narrow && !inRows && Orientation.rises(grid) && grid.rows() > 64 ? TIME : DATA;
        }
        double start = grid.get(0, 0);
        boolean counts =
                (start == 0 || start == 1) && grid.get(grid.rows() - 1, 0) == start + (double) (grid.rows() - 1);
        if (!inRows && (narrow || layout.isPresent())) {
            return counts && input.options().find(ClockUnit.OPTION).isEmpty() ? INDEX : TIME;
        }
        // A family that is linear in its parameter rises evenly in every column.
        if ((inRows && !counts) || Orientation.isStraight(grid, 1)) {
            return DATA;
        }
        throw new InputException(
                sheet.origin() + ": its first column rises in even steps, so it may be a clock or a row"
                        + " number. Say which with `first-column=time` (each other column is a signal),"
                        + " `first-column=index` (each row is a signal, after its number) or `first-column=data`.");
    }
}
