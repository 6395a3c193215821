package org.tpopt.signals.array;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tpopt.api.Option;

/** The units in which a column counts time. */
public enum ClockUnit {
    NANOSECONDS("ns", 1e9, "ns|nsecs?|nanos|nanosec(ond)?s?"),
    MICROSECONDS("us", 1e6, "[u\u03bc]s|[u\u03bc]secs?|micros|microsec(ond)?s?"),
    MILLISECONDS("ms", 1e3, "ms|msecs?|millis|millisec(ond)?s?"),
    SECONDS("s", 1, "s|secs?|seconds?"),
    MINUTES("min", 1 / 60.0, "mins?|minutes?"),
    HOURS("h", 1 / 3600.0, "h|hrs?|hours?"),
    DAYS("d", 1 / 86400.0, "d|days?|m?jd");

    /** The word of an option for times that count samples. */
    public static final String SAMPLES = "samples";

    public static final Option<String> OPTION = option(
            "time-unit",
            "the unit of a column of times; by default its heading or its size tells, or else it is seconds");

    /** Seconds since 1970, 1980 (GPS) or 2000 lie between these for any recording of this age. */
    private static final double EARLIEST = 3e8;

    private static final double LATEST = 4.2e9;

    private final String symbol;
    private final double perSecond;
    private final Pattern words;

    ClockUnit(String symbol, double perSecond, String words) {
        this.symbol = symbol;
        this.perSecond = perSecond;
        this.words = Pattern.compile(words);
    }

    /** The finest unit that is among some lower-case words. */
    static Optional<ClockUnit> among(List<String> words) {
        return Arrays.stream(values())
                .filter(unit -> words.stream().anyMatch(unit.words.asMatchPredicate()))
                .findFirst();
    }

    /** The unit in which a stamp is a date of this age. */
    public static Optional<ClockUnit> dating(double stamp) {
        return Arrays.stream(values())
                .filter(unit -> stamp >= EARLIEST * unit.perSecond && stamp <= LATEST * unit.perSecond)
                .findFirst();
    }

    /** The fraction of a second of which about so many make one. Gaps may have doubled the estimate. */
    static Optional<ClockUnit> fractionNear(double perSecond) {
        return Arrays.stream(values())
                .filter(unit ->
                        unit.perSecond > 1 && perSecond > 0.9 * unit.perSecond && perSecond < 2 * unit.perSecond)
                .findFirst();
    }

    /** An option whose value is a unit's symbol, or {@link #SAMPLES}. */
    public static Option<String> option(String name, String description) {
        return Option.choice(
                name,
                description,
                Stream.concat(Arrays.stream(values()).map(unit -> unit.symbol), Stream.of(SAMPLES))
                        .toArray(String[]::new));
    }

    public double perSecond() {
        return perSecond;
    }
}
