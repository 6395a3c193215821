package org.tpopt.scan.network.report;

import static org.tpopt.report.Numbers.decimals;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tpopt.scan.Event;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Phrases;

/** A scan in a few lines, for the terminal and the report.  */
final class Summary {
    private static final int PARAMETERS = 5;
    private static final int EVENTS = 3;

    private Summary() {}

    static List<String> lines(NetworkResult result) {
        List<String> lines = new ArrayList<>(coverage(result));
        lines.addAll(triggers(result, 5).aligned("Loudest triggers"));
        lines.addAll(events(result, OutputTable.loudest(result.coincidences(), Event::stat, EVENTS))
                .aligned("Loudest coincidences"));
        List<NetworkEvent> announced = result.announced();
        warnings(result).forEach(warning -> lines.add("Warning: " + warning));
        Significance.source(result).ifPresent(lines::add);
        result.campaign().ifPresent(campaign -> lines.addAll(new CampaignReport(result, campaign).lines()));
        lines.add(Significance.headline(result, announced));
        // The significant events are listed, and then as many of the others.
        Map<Boolean, List<NetworkEvent>> kinds =
                announced.stream().collect(Collectors.partitioningBy(Significance.significance(result)));
        for (List<NetworkEvent> kind :
                List.of(kinds.getOrDefault(true, List.of()), kinds.getOrDefault(false, List.of()))) {
            kind.stream().limit(EVENTS).forEach(event -> {
                lines.add("  " + Significance.sentence(event, result.dated()));
                event.source().ifPresent(posterior -> {
                    lines.add("    " + PosteriorReport.sentence(event, posterior));
                    PosteriorReport.doubts(event, posterior).forEach(doubt -> lines.add("    " + doubt));
                });
            });
            if (kind.size() > EVENTS) {
                lines.add("  and " + (kind.size() - EVENTS) + " more (`events` lists all)");
            }
        }
        return lines;
    }

    /** Where the data were not what the search assumes, by instrument. */
    static List<String> warnings(NetworkResult result) {
        List<String> warnings = new ArrayList<>(result.inputs().warnings());
        for (InstrumentResult one : result.instruments()) {
            for (Caveat caveat : one.caveats()) {
                boolean throughout = caveat.times().isEmpty()
                        || (!one.searched().isEmpty()
                                && Intervals.difference(one.searched(), caveat.times())
                                        .isEmpty());
                warnings.add(one.instrument() + (throughout ? "" : ", " + Dates.listed(caveat.times(), result.dated()))
                        + ": " + caveat.text());
            }
        }
        if (!result.unfittedTimes().isEmpty()) {
            List<Interval> times = result.unfittedTimes().stream()
                    .map(time -> new Interval(time, time))
                    .toList();
            warnings.add(
                    Dates.listed(times, result.dated()) + ": No source of the prior fits the event in all its detectors"
                            + " together, so it has no posterior. A glitch or a wrong clock can be the cause.");
        }
        result.backgroundNames()
                .filter(file -> result.background().isOutdated())
                .ifPresent(file -> warnings.add(file + " was saved by an earlier version of TpopT, so its rates are"
                        + " approximate. Scan its data again without `background`, and save a new one with"
                        + " `save-background`."));
        return warnings;
    }

    /** What was sought, what was searched in each instrument, and what was not. */
    static List<String> coverage(NetworkResult result) {
        List<String> lines =
                new ArrayList<>(List.of("The model covers " + result.family().covers() + "."));
        for (InstrumentResult one : result.instruments()) {
            lines.add(String.format(
                    Locale.ROOT,
                    "%s: %,d triggers in %.1f of %.1f s",
                    one.instrument(),
                    one.triggers().size(),
                    Intervals.total(one.searched()),
                    one.extent().length()));
            lines.addAll(Phrases.coverage(one.searched(), one.gated(), List.of(one.extent()), result.dated()));
        }
        return lines;
    }

    static OutputTable<RankedTrigger> triggers(NetworkResult result, int count) {
        return table(
                result,
                result.loudestTriggers(count),
                trigger -> trigger.peak().point(),
                List.of(
                        time(Trigger::time, result.dated()),
                        Column.text("detector", Trigger::instrument),
                        Column.number("snr", Trigger::snr, 2),
                        Column.number("stat", Trigger::stat, 2)));
    }

    static OutputTable<NetworkEvent> events(NetworkResult result, List<NetworkEvent> events) {
        return table(
                result,
                events,
                NetworkEvent::bestFit,
                List.of(
                        time(Event::time, result.dated()),
                        Column.text("detectors", NetworkEvent::instruments),
                        Column.number("snr", Event::snr, 2),
                        Column.number("stat", Event::stat, 2),
                        Column.text(
                                "false alarms/s",
                                event -> String.format(
                                        Locale.ROOT, "%s%.1e", event.louderSlides() == 0 ? "< " : "", event.far()))));
    }

    private static <T> Column<T> time(ToDoubleFunction<T> time, boolean dated) {
        return Column.number("time", time, seconds -> dated ? Dates.show(seconds, true) : decimals(seconds, 4));
    }

    /** Some columns, and then the first few parameters. */
    private static <T> OutputTable<T> table(
            NetworkResult result, List<T> rows, Function<T, TemplatePoint> point, List<Column<T>> own) {
        List<Column<T>> parameters =
                NetworkTables.parameters(result.family(), point, value -> String.format(Locale.ROOT, "%.4g", value));
        return new OutputTable<>(
                rows,
                Stream.concat(own.stream(), parameters.stream().limit(PARAMETERS))
                        .toList());
    }
}
