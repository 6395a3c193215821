package org.tpopt.signals.array;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongFunction;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.signals.array.GapFinder.Survey;
import org.tpopt.signals.array.Stamps.Sharing;
import org.tpopt.signals.array.Stamps.Stamp;

/**
 * The first column of a grid as a clock, and what the user is told of it.
 *
 * @param perSecond the column's units in a second
 * @param places names a row, such as by its line
 */
record TimeColumn(String origin, Grid grid, double perSecond, LongFunction<String> places) {
    static final Option<String> STAMP = Option.choice(
            "stamp", "which sample of a packet its one stamp is the time of; by default the first", "first", "last");

    /** No count of seconds is this large. */
    private static final double EPOCH_SIZED = 1e11;

    /** In seconds. Times of day and durations, which are read as dates are, stay below it. */
    private static final double YEAR = 365 * 86400;

    /** Unix seconds in 2001. A smaller count is likelier to be of a sensor's own epoch, such as the year 2000. */
    private static final double RECENT = 1e9;

    /** Too few rows to tell jitter from a clock that is not even. */
    private static final int FEWEST_JITTERED = 64;

    private static final int GAPS_SHOWN = 3;
    private static final String UNITS = "`time-unit=s`, or ms, us or ns";

    /** The first column of a sheet, in the unit that the user, its heading or its size gives. */
    static TimeColumn of(Sheet sheet, Input input, boolean recording) throws IOException {
        String heading = sheet.names().isEmpty() ? "" : sheet.names().get(0);
        TimeColumn seconds = new TimeColumn(sheet.origin(), sheet.grid(), 1, sheet.places());
        Optional<String> stated = input.options().find(ClockUnit.OPTION);
        if (heading.equals(Headings.DATES)) {
            return seconds;
        }
        if (stated.equals(Optional.of(ClockUnit.SAMPLES))) {
            return seconds.in(input.options()
                    .find(Input.RATE)
                    .orElseThrow(() -> new InputException(
                            sheet.origin() + " counts its time in samples, so give their rate with `rate HZ`.")));
        }
        Optional<ClockUnit> unit =
                stated.flatMap(symbol -> ClockUnit.among(List.of(symbol))).or(() -> Headings.unit(heading));
        return unit.isPresent() ? seconds.in(unit.get().perSecond()) : seconds.bySize(input, recording);
    }

    /** Whether the first column only shares a clock's short name, as T for temperature and NS for north-south do. */
    static boolean isNamesake(String heading, Grid grid) throws IOException {
        return heading.length() <= 2 && Orientation.wanders(grid);
    }

    /** Whether a sheet's first column, which gave this clock, counts Unix time. Bare seconds are as likely to be GPS. */
    static boolean isDated(Sheet sheet, Clock clock) throws IOException {
        String heading =
                sheet.names().isEmpty() ? "" : Headings.plain(sheet.names().get(0));
        if (heading.equals(Headings.DATES)) {
            return Math.abs(clock.start()) > YEAR;
        }
        if (heading.contains("gps") || ClockUnit.dating(clock.start()).orElse(null) != ClockUnit.SECONDS) {
            return false;
        }
        return heading.matches(".*(unix|posix|epoch|utc|1970).*")
                || (clock.start() >= RECENT
                        && (heading.contains("timestamp") || sheet.grid().get(0, 0) >= EPOCH_SIZED));
    }

    private TimeColumn in(double unitsPerSecond) {
        return new TimeColumn(origin, grid, unitsPerSecond, places);
    }

    private TimeColumn bySize(Input input, boolean recording) throws IOException {
        double first = firstStamp();
        if (Math.abs(first) >= EPOCH_SIZED) {
            ClockUnit unit = ClockUnit.dating(first)
                    .orElseThrow(() -> new InputException(origin + ": its times start at " + plain(first, 17)
                            + ", which is no date in any usual unit. State theirs with " + UNITS + "."));
            return guessed(input, unit, "by their size");
        }
        double span = grid.get(grid.rows() - 1, 0) - first;
        Optional<ClockUnit> fitting = input.options()
                .find(Input.RATE)
                .flatMap(rate -> ClockUnit.fractionNear(rate * span / (double) (grid.rows() - 1)));
        if (recording && fitting.isPresent()) {
            return guessed(input, fitting.get(), "by the given rate");
        }
        // Spreadsheets and astronomers number the days of this age so. As seconds, so few would be too short to scan.
        if (recording && first > 36_000 && first < 66_000 && span > 0 && span < 8) {
            throw new InputException(origin + ": its times have no unit. If they are a spreadsheet's dates or modified"
                    + " Julian days, say `time-unit=d`; if they are seconds, say `time-unit=s`.");
        }
        if (recording && span >= 0.9 * (double) (grid.rows() - 1)) {
            input.progress()
                    .note(origin + ": its times have no unit and are read as seconds, which gives only a sample a"
                            + " second or fewer. If that is wrong, say `time-unit=ms`, or us or ns; for sample"
                            + " numbers, `time-unit=samples` with `rate HZ`.");
        }
        return this;
    }

    private TimeColumn guessed(Input input, ClockUnit unit, String reason) {
        input.progress()
                .note(origin + ": " + reason + ", its times are read as "
                        + unit.name().toLowerCase(Locale.ROOT) + ". If they are not, say " + UNITS + ".");
        return in(unit.perSecond());
    }

    /** In the column's unit; NaN if it has none. */
    double firstStamp() throws IOException {
        for (long row = 0; row < grid.rows(); row++) {
            double stamp = grid.get(row, 0);
            if (Double.isFinite(stamp)) {
                return stamp;
            }
        }
        return Double.NaN;
    }

    /** The clock of signals, which may have no gap. */
    Clock unbroken(Input input) throws IOException {
        List<ClockPiece> pieces = pieces(input, false);
        ClockPiece first = pieces.get(0);
        if (pieces.size() > 1 || first.runs() > 1) {
            throw refusal(
                    first.rows()[1],
                    "its times have a gap or change their step, which a signal's may not. Split the file there, or"
                            + " resample it. If the column is not time, say `first-column=data`.");
        }
        return first.clock();
    }

    /** Where in time the rows of a recording belong. */
    List<ClockPiece> pieces(Input input) throws IOException {
        return pieces(input, true);
    }

    private List<ClockPiece> pieces(Input input, boolean recording) throws IOException {
        Optional<Clock> even = Clock.ofEvenTimes(grid, perSecond);
        if (even.isPresent()) {
            return List.of(ClockPiece.whole(even.get(), grid.rows()));
        }
        Optional<Pace> pace = Pace.of(this, input.options().find(STAMP).map("last"::equals));
        if (pace.isEmpty()) {
            throw noPace();
        }
        Survey survey = GapFinder.survey(this, pace.get());
        List<ClockPiece> pieces = ClockFit.of(this, survey);
        List<String> said = new ArrayList<>(List.of(
                origin + ": its clock runs at " + plain(pieces.get(0).clock().rate(), 7) + " Hz."));
        describeStamps(survey.pace(), said);
        boolean broken = describeGaps(pieces, said);
        if (!broken && grid.rows() < FEWEST_JITTERED) {
            throw uneven(0);
        }
        if (recording || !broken) {
            input.progress().note(String.join(" ", said));
        }
        return pieces;
    }

    private static void describeStamps(Pace pace, List<String> said) {
        if (pace.packet() > 1) {
            String end = pace.sharing().last() ? "last" : "first";
            String other = pace.sharing().last() ? "first" : "last";
            said.add("About " + pace.packet() + " rows share each stamp. They are read as successive samples of one"
                    + " channel, and the stamp as the time of the " + end + "; for the " + other + ", say `stamp="
                    + other + "`.");
        }
        if (pace.jitter() > (pace.packet() > 1 ? 1 : 0.1) * pace.step()) {
            said.add("A jitter of about " + plain(pace.jitter(), 1) + " s is evened out.");
        }
    }

    /** Returns whether there is a gap or a second piece. */
    private static boolean describeGaps(List<ClockPiece> pieces, List<String> said) {
        List<String> shown = new ArrayList<>();
        long gaps = 0;
        double total = 0;
        double end = pieces.get(0).time(0);
        for (ClockPiece piece : pieces) {
            for (int run = 0; run < piece.runs(); run++) {
                double seconds = piece.time(piece.slots()[run]) - end;
                if (seconds * piece.clock().rate() > 0.5) {
                    total += seconds;
                    if (gaps++ < GAPS_SHOWN) {
                        shown.add(String.format(Locale.ROOT, "%s s from %.3f", plain(seconds, 4), end));
                    }
                }
                end = piece.time(piece.end(run));
            }
        }
        if (gaps > 0) {
            said.add((gaps == 1 ? "It has 1 gap" : "It has " + gaps + " gaps, of " + plain(total, 4) + " s in all")
                    + ", where samples are missing: " + String.join(", ", shown)
                    + (gaps > GAPS_SHOWN ? " and " + (gaps - GAPS_SHOWN) + " more." : "."));
        }
        if (pieces.size() > 1) {
            said.add("It pauses, restarts or drifts, so it is read in " + pieces.size() + " pieces.");
        }
        return gaps > 0 || pieces.size() > 1;
    }

    private InputException noPace() throws IOException {
        Stamps stamps = new Stamps(this, new Sharing(0, false));
        Stamp before = stamps.next();
        for (Stamp stamp = stamps.next(); before != null && stamp != null; stamp = stamps.next()) {
            if (stamp.time() < before.time()) {
                return goesBack(stamp.row(), before.time() - stamp.time());
            }
            before = stamp;
        }
        return refusal(0, "its clock has too few different times to give a rate. Save them with more digits.");
    }

    InputException goesBack(long row, double seconds) {
        return new InputException(origin + ", " + places.apply(row) + ": its clock goes back by " + plain(seconds, 4)
                + " s. Sort the rows by time and remove those that repeat, or split the file where the clock was"
                + " reset. If no sample is lost or out of order, ignore the clock with `clock=none` and `rate HZ`.");
    }

    InputException uneven(long row) {
        return refusal(
                row,
                "its times do not rise in even steps, even with jitter and gaps allowed for. Resample it evenly."
                        + " If only the stamps are uneven, ignore them with `clock=none` and `rate HZ`; if the column"
                        + " is not time, say `first-column=data`.");
    }

    InputException refusal(long row, String problem) {
        return new InputException(origin + ", " + places.apply(row) + ": " + problem);
    }

    private static String plain(double value, int digits) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(digits))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(value);
    }
}
