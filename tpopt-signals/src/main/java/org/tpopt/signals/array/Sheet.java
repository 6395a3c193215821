package org.tpopt.signals.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;

/**
 * A grid of numbers from any format, and the one place that decides what it means: which way its signals run, and
 * whether its first column is a clock, a row number or data.
 *
 * @param origin the file, and the member within it, for messages
 * @param names the columns' headings, or none
 * @param clock the clock that the file states apart from its numbers
 */
public record Sheet(String origin, Grid grid, List<String> names, Optional<Clock> clock) {
    public static final Option<String> LAYOUT =
            Option.choice("layout", "whether each row or each column is a signal; by default rows", "rows", "columns");
    public static final Option<String> FIRST_COLUMN = Option.choice(
            "first-column",
            "what the first column holds; by default it is judged by its heading and its steps",
            "data",
            "time",
            "index");
    public static final Option<String> CHANNEL =
            Option.text("channel", "the column of a recording, by its heading or its number from 1");
    public static final Option<Double> START =
            Option.real("start", "seconds at the first sample, for recordings with no clock", -1e12, 1e12);
    public static final List<Option<?>> OPTIONS =
            List.of(LAYOUT, FIRST_COLUMN, CHANNEL, Input.RATE, START, SignalAligner.ALIGN, SignalAligner.LENGTH);

    /** Fewer values too easily rise evenly by chance. */
    private static final int FEWEST_TIMES = 4;

    private enum FirstColumn {
        DATA,
        TIME,
        INDEX
    }

    /** An array of any rank. Axes of size 1 are dropped, and each image of a stack becomes one row. */
    public static Sheet of(String origin, Values values, long[] shape, boolean fortranOrder, Optional<Clock> clock) {
        long elements = Limits.elements(origin, shape);
        if (shape.length == 0) {
            throw new InputException(origin + " holds a single number, not signals. Save an array, one signal a row.");
        }
        long[] axes = shape.length <= 2 ? shape : withoutUnitAxes(shape);
        long rows = axes[0];
        Grid grid;
        if (!fortranOrder) {
            grid = Grid.rowMajor(values, rows, elements / rows);
        } else if (axes.length <= 2) {
            grid = Grid.rowMajor(values, elements / rows, rows).transpose();
        } else {
            grid = Grid.rowMajor(new ReversedAxes(values, axes), rows, elements / rows);
        }
        return new Sheet(origin, grid, List.of(), clock);
    }

    private static long[] withoutUnitAxes(long[] shape) {
        long[] axes = shape.clone();
        int rank = 1;
        for (int i = 1; i < shape.length; i++) {
            if (shape[i] > 1) {
                axes[rank++] = shape[i];
            }
        }
        return Arrays.copyOf(axes, rank);
    }

    /** The sheet as signals of one length. */
    public SignalReader signals(Input input) throws IOException {
        Optional<String> layout = input.options().find(LAYOUT);
        FirstColumn firstColumn = firstColumn(input, layout, false);
        Grid data = data(firstColumn);
        Optional<Clock> found = firstColumn == FirstColumn.TIME ? Optional.of(times()) : clock;
        boolean inColumns = layout.isPresent()
                ? layout.get().equals("columns")
                : firstColumn == FirstColumn.TIME || data.columns() == 1;
        if (layout.isEmpty() && data.columns() > 1) {
            if (inColumns) {
                input.progress().note(origin + ": the first column is time, so each other column is a signal.");
            } else if (Orientation.seemsTransposed(data)) {
                input.progress()
                        .note(origin + " is read as one signal a row, but it is smooth down its columns and not along"
                                + " its rows. If each column is a signal, say `layout=columns`; to confirm rows,"
                                + " say `layout=rows`.");
            }
        }
        Grid signals = inColumns ? data.transpose() : data;
        Limits.checkSignals(origin, signals.rows(), signals.columns());
        SignalReader reader = new GridReader(
                signals, found.isPresent() ? OptionalDouble.of(found.get().rate()) : OptionalDouble.empty());
        if (!SignalAligner.isAskedFor(input)) {
            return reader;
        }
        try (SignalAligner aligner = new SignalAligner(input)) {
            aligner.add(origin, reader);
            return aligner.finish();
        }
    }

    /** The sheet as recordings: one, or one for each column that is headed by an instrument's name. */
    public List<Recording> recordings(Input input) throws IOException {
        Optional<String> layout = input.options().find(LAYOUT);
        boolean inRows = layout.map("rows"::equals).orElse(grid.columns() > grid.rows() && names.isEmpty());
        Sheet upright = inRows ? new Sheet(origin, grid.transpose(), List.of(), clock) : this;
        return upright.columnsAsRecordings(input);
    }

    private List<Recording> columnsAsRecordings(Input input) throws IOException {
        FirstColumn firstColumn = firstColumn(input, Optional.empty(), true);
        Clock found = firstColumn == FirstColumn.TIME ? times() : clock.orElseGet(() -> givenClock(input));
        Optional<Double> given = input.options().find(Input.RATE);
        if (given.isPresent() && Math.abs(given.get() - found.rate()) > 1e-6 * found.rate()) {
            input.progress()
                    .note(origin + " has its own clock of " + found.rate() + " Hz, so `rate` is not used for it.");
        }
        List<Recording> recordings = new ArrayList<>();
        for (int column :
                channels(input, (int) (grid.columns() - data(firstColumn).columns()))) {
            String name = names.isEmpty() ? "" : names.get(column);
            recordings.add(new GridRecording(
                    grid.columns(column, 1), InstrumentNames.in(name, input), found.start(), found.rate()));
        }
        return recordings;
    }

    private Clock givenClock(Input input) {
        double rate = input.options()
                .find(Input.RATE)
                .orElseThrow(() -> new InputException(origin
                        + " has no clock: no column of times and no stored step. Give its rate with `rate HZ`."));
        return new Clock(input.options().find(START).orElse(0.0), rate);
    }

    private List<Integer> channels(Input input, int first) {
        long count = grid.columns() - first;
        if (count == 1) {
            return List.of(first);
        }
        List<String> headings = names.isEmpty() ? names : names.subList(first, names.size());
        String held = origin + " has " + count + " channels of " + grid.rows() + " samples"
                + (headings.isEmpty() ? "" : " (" + Listing.of(headings) + ")");
        Optional<String> chosen = input.options().find(CHANNEL);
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

    private Grid data(FirstColumn firstColumn) {
        if (firstColumn == FirstColumn.DATA) {
            return grid;
        }
        if (grid.columns() == 1) {
            throw new InputException(
                    origin + " has one column, so that column must be the data. Leave out `first-column="
                            + firstColumn.name().toLowerCase(Locale.ROOT) + "`.");
        }
        return grid.columns(1, grid.columns() - 1);
    }

    private Clock times() throws IOException {
        return Clock.ofTimes(origin, grid, names.isEmpty() ? 1 : Headings.seconds(names.get(0)));
    }

    private FirstColumn firstColumn(Input input, Optional<String> layout, boolean recording) throws IOException {
        Optional<String> stated = input.options().find(FIRST_COLUMN);
        if (stated.isPresent()) {
            return FirstColumn.valueOf(stated.get().toUpperCase(Locale.ROOT));
        }
        if (grid.columns() == 1) {
            return FirstColumn.DATA;
        }
        boolean inRows = layout.isPresent() && layout.get().equals("rows");
        if (!names.isEmpty()) {
            if (Headings.isIndex(names.get(0))) {
                return FirstColumn.INDEX;
            }
            if (Headings.timeColumn(names) == 0) {
                return inRows ? FirstColumn.INDEX : FirstColumn.TIME;
            }
        }
        if (grid.rows() < FEWEST_TIMES || clock.isPresent()) {
            return FirstColumn.DATA;
        }
        boolean narrow = recording || grid.columns() == 2;
        if (!Clock.seemsEven(grid, 0)) {
            // A clock with a gap is still a clock, and reading it as one says where the gap is.
            return narrow && !inRows && Orientation.rises(grid) && grid.rows() > 64
                    ? FirstColumn.TIME
                    : FirstColumn.DATA;
        }
        double start = grid.get(0, 0);
        boolean counts =
                (start == 0 || start == 1) && grid.get(grid.rows() - 1, 0) == start + (double) (grid.rows() - 1);
        if (!inRows && (narrow || layout.isPresent())) {
            return counts ? FirstColumn.INDEX : FirstColumn.TIME;
        }
        // A family that is linear in its parameter rises evenly in every column.
        if ((inRows && !counts) || Orientation.isStraight(grid, 1)) {
            return FirstColumn.DATA;
        }
        throw new InputException(origin + ": its first column rises in even steps, so it may be a clock or a row"
                + " number. Say which with `first-column=time` (each other column is a signal),"
                + " `first-column=index` (each row is a signal, after its number) or `first-column=data`.");
    }
}
