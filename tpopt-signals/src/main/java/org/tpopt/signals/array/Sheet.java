package org.tpopt.signals.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongFunction;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;

/**
 * A grid of numbers from any format, read as signals or as recordings.
 *
 * @param origin the file, and the member within it, for messages
 * @param names the columns' headings, or none
 * @param clock the clock that the file states apart from its numbers
 * @param places names a row for messages, such as by its line
 */
public record Sheet(String origin, Grid grid, List<String> names, Optional<Clock> clock, LongFunction<String> places) {
    public static final Option<String> LAYOUT =
            Option.choice("layout", "whether each row or each column is a signal; by default rows", "rows", "columns");
    public static final Option<String> FIRST_COLUMN = Option.choice(
            "first-column",
            "what the first column holds; by default it is judged by its heading and its steps",
            "data",
            "time",
            "index");
    public static final Option<String> CHANNEL =
            Option.text("channel", "the channel, by its name or its number from 1; or several, as in A,B or *Z");
    public static final Option<Double> START =
            Option.real("start", "seconds at the first sample, for recordings with no clock", -1e12, 1e12);
    public static final Option<String> CLOCK =
            Option.text("clock", "the heading of the column of times, where there are several; 'none' ignores them");
    public static final List<Option<?>> OPTIONS = List.of(
            LAYOUT,
            FIRST_COLUMN,
            CHANNEL,
            CLOCK,
            ClockUnit.OPTION,
            TimeColumn.STAMP,
            SpectrumChoice.SPECTRUM,
            Input.RATE,
            START,
            SignalAligner.ALIGN,
            SignalAligner.LENGTH);

    /** A sheet whose rows are known by their numbers. */
    public Sheet(String origin, Grid grid, List<String> names, Optional<Clock> clock) {
        this(origin, grid, names, clock, row -> "sample " + row + " (counting from 0)");
    }

    /** The same, where the stored start and step were in a unit such as {@code ms}. Any other text means seconds. */
    public Sheet withClockIn(String unit) {
        Optional<Clock> scaled = Headings.unit(unit)
                .map(ClockUnit::perSecond)
                .filter(perSecond -> perSecond != 1)
                .flatMap(perSecond -> clock.map(
                        stored -> Clock.ofStep(origin, stored.start() / perSecond, 1 / stored.rate() / perSecond)));
        return new Sheet(origin, grid, names, scaled.or(() -> clock), places);
    }

    /** Whether the user wants any column of times left unread. */
    public static boolean ignoresTimes(Input input) {
        return input.options().find(CLOCK).filter("none"::equals).isPresent();
    }

    /** For a format whose columns are always channels, though the user may have set these options for other files. */
    public static Input asDataColumns(Input input) {
        return input.with(LAYOUT.name(), "columns").with(FIRST_COLUMN.name(), "data");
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
        FirstColumn firstColumn = FirstColumn.of(this, input, layout, false);
        Grid data = firstColumn.data(this);
        Optional<Clock> found = firstColumn == FirstColumn.TIME && !ignoresTimes(input)
                ? Optional.of(TimeColumn.of(this, input, false).unbroken(input))
                : clock;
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

    /**
     * The sheet as recordings: of one column, or of each that is headed by an instrument's name. A column gives several
     * if its clock pauses, restarts or drifts.
     */
    public List<Recording> recordings(Input input) throws IOException {
        return upright(input).columnsAsRecordings(input, false);
    }

    /** Like {@link #recordings}, but of every column, or of all those that were chosen. */
    public List<Recording> channels(Input input) throws IOException {
        return upright(input).columnsAsRecordings(input, true);
    }

    private Sheet upright(Input input) {
        Optional<String> layout = input.options().find(LAYOUT);
        boolean inRows = layout.map("rows"::equals).orElse(grid.columns() > grid.rows() && names.isEmpty());
        return inRows ? new Sheet(origin, grid.transpose(), List.of(), clock) : this;
    }

    private List<Recording> columnsAsRecordings(Input input, boolean allChannels) throws IOException {
        FirstColumn firstColumn = FirstColumn.of(this, input, Optional.empty(), true);
        if (firstColumn == FirstColumn.TIME
                && !names.isEmpty()
                && Headings.isFrequency(names.get(0))
                && input.options().find(FIRST_COLUMN).isEmpty()) {
            throw new InputException(origin + " is a spectrum, not a recording: its first column is headed '"
                    + names.get(0) + "'. Give it with `psd FILE` or `asd FILE`.");
        }
        int firstChannel = (int) (grid.columns() - firstColumn.data(this).columns());
        List<ClockPiece> pieces = firstColumn == FirstColumn.TIME && !ignoresTimes(input)
                ? TimeColumn.of(this, input, true).pieces(input)
                : List.of(ClockPiece.whole(clock.orElseGet(() -> givenClock(input)), grid.rows()));
        double rate = pieces.get(0).clock().rate();
        Optional<Double> given = input.options().find(Input.RATE);
        if (given.isPresent() && Math.abs(given.get() - rate) > 1e-6 * rate) {
            input.progress().note(origin + " has its own clock of " + rate + " Hz, so `rate` is not used for it.");
        }
        if (firstColumn == FirstColumn.INDEX
                && input.options().find(FIRST_COLUMN).isEmpty()
                && skipsNumbers()) {
            input.progress()
                    .note(origin + ": the numbers in its first column skip some, but its rows are read as successive."
                            + " If those samples were lost, say `first-column=time` and `time-unit=samples`.");
        }
        List<Recording> recordings = new ArrayList<>();
        boolean dated = firstColumn == FirstColumn.TIME
                && !ignoresTimes(input)
                && TimeColumn.isDated(this, pieces.get(0).clock());
        for (int column : allChannels
                ? ChannelColumns.chosen(this, input, firstChannel)
                : ChannelColumns.of(this, input, firstChannel)) {
            String detector = InstrumentNames.in(names.isEmpty() ? "" : names.get(column), input);
            for (ClockPiece piece : pieces) {
                recordings.add(new GridRecording(
                        piece.samples(grid.columns(column, 1)),
                        detector,
                        ChannelColumns.name(this, input, firstChannel, column),
                        piece.clock(),
                        dated));
            }
        }
        return recordings;
    }

    private boolean skipsNumbers() throws IOException {
        return grid.get(grid.rows() - 1, 0) - grid.get(0, 0) >= (double) grid.rows();
    }

    private Clock givenClock(Input input) {
        double rate = input.options()
                .find(Input.RATE)
                .orElseThrow(() -> new InputException(origin
                        + " has no clock: no column of times and no stored step. Give its rate with `rate HZ`."));
        return new Clock(input.options().find(START).orElse(0.0), rate);
    }
}
