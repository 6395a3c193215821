package org.tpopt.scan.network.report;

import static org.tpopt.report.Numbers.decimals;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.output.Phrases;

/** Which events stand out from the noise, and how to say so. */
public final class Significance {
    /** An event is significant if noise would make one as loud in this share of runs like this one, or fewer. */
    static final double FALSE_ALARM_PROBABILITY = 0.01;

    /** The rank from which a trigger that carries an event is shown. Gaussian noise hardly ever reaches it. */
    private static final double LOUD_STAT = 8;

    private Significance() {}

    /** The significant events, loudest first, and then the loud ones that one instrument carries. */
    public static List<NetworkEvent> announced(List<NetworkEvent> events, List<InstrumentResult> found) {
        Predicate<NetworkEvent> significant = significance(Intervals.total(InstrumentResult.coincident(found)));
        return events.stream()
                .filter(significant.or(Significance::isLoudInOne))
                .sorted(Comparator.comparing(significant.negate()::test).thenComparingDouble(event -> -event.stat()))
                .toList();
    }

    static Predicate<NetworkEvent> significance(NetworkResult result) {
        return significance(result.coincidentSeconds());
    }

    private static Predicate<NetworkEvent> significance(double seconds) {
        return event -> !event.isAlone() && event.far() * seconds <= FALSE_ALARM_PROBABILITY;
    }

    private static boolean isLoudInOne(NetworkEvent event) {
        return event.triggers().stream()
                .anyMatch(trigger -> trigger.instrument().equals(event.carriedBy()) && trigger.stat() >= LOUD_STAT);
    }

    /** The answer of a scan, in a sentence or two. */
    static String headline(NetworkResult result, List<NetworkEvent> announced) {
        long together = announced.stream().filter(significance(result)).count();
        long resting = announced.stream()
                .filter(significance(result))
                .filter(Significance::isLoudInOne)
                .count();
        long alone = announced.stream().filter(NetworkEvent::isAlone).count();
        long carried = announced.size() - together - alone;
        String loud = Stream.of(
                        carried == 0 ? "" : Phrases.count(carried, "loud signal") + " carried by one detector",
                        alone == 0 ? "" : Phrases.count(alone, "loud signal") + " in one detector alone")
                .filter(part -> !part.isEmpty())
                .reduce((first, second) -> first + ", and " + second)
                .map(parts -> " " + parts + ", where a glitch cannot be ruled out.")
                .orElse("");
        if (result.coincidentSeconds() == 0) {
            return "No two detectors observed together, so no event can be confirmed." + loud;
        }
        double least =
                result.coincidentSeconds() / result.background().coincident().seconds();
        String limit =
                least <= FALSE_ALARM_PROBABILITY || result.events().stream().allMatch(NetworkEvent::isAlone)
                        ? ""
                        : " The background is too short to show any. It needs more `slides`, more data, or a shorter `max-delay`.";
        return (together == 0 ? "No significant event" : Phrases.count(together, "significant event")) + " in "
                + Phrases.duration(result.coincidentSeconds()) + " of two or more detectors"
                + (resting == 0
                        ? ""
                        : ", of which " + resting + " carried by one detector, where a glitch is harder to rule out")
                + "." + limit + loud;
    }

    /** Where the rates come from, unless that is the run itself. */
    static Optional<String> source(NetworkResult result) {
        double seconds = result.background().searchedSeconds();
        return result.backgroundNames()
                .map(file -> "False-alarm rates are from the background " + file + ", of " + Phrases.duration(seconds)
                        + " of data, and not from this run's time slides.");
    }

    /** The date, where the clock is of dates or an observatory's, and the time. */
    static String when(NetworkEvent event, boolean dated) {
        if (dated) {
            return Dates.show(event.time(), true);
        }
        return event.followed()
                .model()
                .sources()
                .date(event.followed().instrument(), event.time())
                .orElse(decimals(event.time(), 4) + " s");
    }

    static String rate(NetworkEvent event) {
        return (event.isAlone() || event.carriedBy().isEmpty() ? "" : "carried by " + event.carriedBy() + ", ")
                + (event.louderSlides() == 0 && !event.isAlone() ? "at most " : "") + "one false alarm in "
                + Phrases.duration(1 / event.far());
    }

    static String sentence(NetworkEvent event, boolean dated) {
        String glitched = event.triggers().stream()
                .filter(trigger -> trigger.peak().isSetAside())
                .map(trigger -> " (" + trigger.instrument() + " has a glitch there, and was set aside)")
                .collect(Collectors.joining());
        return when(event, dated) + ": SNR " + decimals(event.snr(), 1) + " in " + event.instruments() + glitched + ", "
                + rate(event);
    }
}
