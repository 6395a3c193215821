package org.tpopt.scan.sink;

import static org.tpopt.report.Numbers.decimals;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tpopt.scan.follow.Observatory;
import org.tpopt.scan.rank.Background;
import org.tpopt.scan.rank.NetworkEvent;
import org.tpopt.scan.rank.Rates;
import org.tpopt.scan.read.Dates;

/** Which events stand out from the noise, and how to say so. */
final class Significance {
    /** An event is significant if noise would make one as loud in this share of runs like this one, or fewer. */
    private static final double CHANCE = 0.01;

    /** The rank from which a trigger that carries an event is shown. Gaussian noise hardly ever reaches it. */
    private static final double LOUD = 8;

    private static final double DAY = 86_400;
    static final double YEAR = 365.25 * DAY;
    private static final NavigableMap<Double, String> UNITS =
            new TreeMap<>(Map.of(1.0, "seconds", 60.0, "minutes", 3600.0, "hours", DAY, "days", YEAR, "years"));

    private Significance() {}

    /** The significant events, loudest first, and then the loud ones that one instrument carries. */
    static List<NetworkEvent> announced(Outcome outcome) {
        Predicate<NetworkEvent> significant = significance(outcome);
        return outcome.events().stream()
                .filter(significant.or(Significance::isLoudInOne))
                .sorted(Comparator.comparing(significant.negate()::test).thenComparingDouble(event -> -event.stat()))
                .toList();
    }

    static Predicate<NetworkEvent> significance(Outcome outcome) {
        double seconds = outcome.coincidentSeconds();
        return event -> !event.isAlone() && event.far() * seconds <= CHANCE;
    }

    private static boolean isLoudInOne(NetworkEvent event) {
        return event.triggers().stream()
                .anyMatch(trigger -> trigger.instrument().equals(event.carriedBy()) && trigger.stat() >= LOUD);
    }

    /** The answer of a scan, in a sentence or two. */
    static String headline(Outcome outcome, List<NetworkEvent> announced) {
        long together = announced.stream().filter(significance(outcome)).count();
        long resting = announced.stream()
                .filter(significance(outcome))
                .filter(Significance::isLoudInOne)
                .count();
        long alone = announced.stream().filter(NetworkEvent::isAlone).count();
        long carried = announced.size() - together - alone;
        String loud = Stream.of(
                        carried == 0 ? "" : count(carried, "loud signal") + " carried by one detector",
                        alone == 0 ? "" : count(alone, "loud signal") + " in one detector alone")
                .filter(part -> !part.isEmpty())
                .reduce((first, second) -> first + ", and " + second)
                .map(parts -> " " + parts + ", where a glitch cannot be ruled out.")
                .orElse("");
        if (outcome.coincidentSeconds() == 0) {
            return "No two detectors observed together, so no event can be confirmed." + loud;
        }
        double least =
                outcome.coincidentSeconds() / outcome.background().coincident().seconds();
        String limit = least <= CHANCE || outcome.events().stream().allMatch(NetworkEvent::isAlone)
                ? ""
                : " The background is too short to show any. It needs more `slides`, more data, or a shorter `max-delay`.";
        return (together == 0 ? "No significant event" : count(together, "significant event")) + " in "
                + duration(outcome.coincidentSeconds()) + " of two or more detectors"
                + (resting == 0
                        ? ""
                        : ", of which " + resting + " carried by one detector, where a glitch is harder to rule out")
                + "." + limit + loud;
    }

    /** Where the rates come from, unless that is the run itself. */
    static Optional<String> source(Outcome outcome) {
        Background background = outcome.background();
        double seconds = background.alone().values().stream()
                .mapToDouble(Rates::seconds)
                .max()
                .orElse(0);
        return outcome.backgroundFile()
                .map(file -> "False-alarm rates are from the background " + file + ", of " + duration(seconds)
                        + " of data, and not from this run's time slides.");
    }

    /** The date, where the clock is of dates or an observatory's, and the time. */
    static String when(NetworkEvent event, boolean dated) {
        if (dated) {
            return Dates.show(event.time(), true);
        }
        String time = decimals(event.time(), 4);
        return Observatory.named(List.of(event.followed().instrument()))
                .flatMap(unused -> GpsTime.date(event.time()))
                .map(date -> date + " (GPS " + time + ")")
                .orElse(time + " s");
    }

    static String rate(NetworkEvent event) {
        return (event.isAlone() || event.carriedBy().isEmpty() ? "" : "carried by " + event.carriedBy() + ", ")
                + (event.louderSlides() == 0 && !event.isAlone() ? "at most " : "") + "one false alarm in "
                + duration(1 / event.far());
    }

    static String sentence(NetworkEvent event, boolean dated) {
        String glitched = event.triggers().stream()
                .filter(trigger -> trigger.peak().isSetAside())
                .map(trigger -> " (" + trigger.instrument() + " has a glitch there, and was set aside)")
                .collect(Collectors.joining());
        return when(event, dated) + ": SNR " + decimals(event.snr(), 1) + " in " + event.instruments() + glitched + ", "
                + rate(event);
    }

    static String count(long count, String thing) {
        return String.format(Locale.ROOT, "%,d %s%s", count, thing, count == 1 ? "" : "s");
    }

    static String duration(double seconds) {
        Map.Entry<Double, String> unit = Objects.requireNonNull(UNITS.floorEntry(Math.max(1, seconds / 2)));
        double amount = seconds / unit.getKey();
        return decimals(amount, amount < 10 ? 1 : 0) + " " + unit.getValue();
    }
}
