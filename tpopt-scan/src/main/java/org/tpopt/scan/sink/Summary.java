package org.tpopt.scan.sink;

import static org.tpopt.report.Numbers.decimals;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.Table;
import org.tpopt.scan.Event;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Caveat;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.NetworkEvent;
import org.tpopt.scan.rank.RankedTrigger;
import org.tpopt.scan.read.Dates;

/** A scan in a few lines, for the terminal and the report. A table is a list of rows, its header first. */
public final class Summary {
    private static final int PARAMETERS = 5;
    private static final int EVENTS = 3;

    private Summary() {}

    public static List<String> lines(Outcome outcome) {
        List<String> lines = new ArrayList<>(coverage(outcome));
        lines.addAll(aligned("Loudest triggers", triggers(outcome, 5)));
        lines.addAll(aligned(
                "Loudest coincidences", events(outcome, Outcome.loudest(outcome.coincidences(), Event::stat, EVENTS))));
        List<NetworkEvent> announced = Significance.announced(outcome);
        warnings(outcome).forEach(warning -> lines.add("Warning: " + warning));
        Significance.source(outcome).ifPresent(lines::add);
        lines.add(Significance.headline(outcome, announced));
        // The significant events are listed, and then as many of the others.
        Map<Boolean, List<NetworkEvent>> kinds =
                announced.stream().collect(Collectors.partitioningBy(Significance.significance(outcome)));
        for (List<NetworkEvent> kind :
                List.of(kinds.getOrDefault(true, List.of()), kinds.getOrDefault(false, List.of()))) {
            kind.stream()
                    .limit(EVENTS)
                    .forEach(event -> lines.add("  " + Significance.sentence(event, outcome.dated())));
            if (kind.size() > EVENTS) {
                lines.add("  and " + (kind.size() - EVENTS) + " more (`events` lists all)");
            }
        }
        return lines;
    }

    /** Where the data were not what the search assumes, by instrument. */
    public static List<String> warnings(Outcome outcome) {
        List<String> warnings = new ArrayList<>(outcome.inputs().warnings());
        for (Findings one : outcome.findings()) {
            for (Caveat caveat : one.caveats()) {
                boolean throughout = caveat.times().isEmpty()
                        || (!one.searched().isEmpty()
                                && Intervals.difference(one.searched(), caveat.times())
                                        .isEmpty());
                warnings.add(one.instrument() + (throughout ? "" : ", " + Dates.listed(caveat.times(), outcome.dated()))
                        + ": " + caveat.text());
            }
        }
        outcome.backgroundFile()
                .filter(file -> outcome.background().isOutdated())
                .ifPresent(file -> warnings.add(file + " was saved by an earlier version of TpopT, so its rates are"
                        + " approximate. Scan its data again without `background`, and save a new one with"
                        + " `save-background`."));
        return warnings;
    }

    /** What was sought, what was searched in each instrument, and what was not. */
    static List<String> coverage(Outcome outcome) {
        List<String> lines =
                new ArrayList<>(List.of("The model covers " + outcome.model().covers() + "."));
        for (Findings one : outcome.findings()) {
            lines.add(String.format(
                    Locale.ROOT,
                    "%s: %,d triggers in %.1f of %.1f s",
                    one.instrument(),
                    one.triggers().size(),
                    Intervals.total(one.searched()),
                    one.extent().length()));
            List<Interval> skipped =
                    Intervals.difference(Intervals.difference(List.of(one.extent()), one.searched()), one.gated());
            describe("searched", one.searched(), outcome.dated(), lines);
            describe("gated", one.gated(), outcome.dated(), lines);
            describe("skipped (edges, gaps, NaN or constant data)", skipped, outcome.dated(), lines);
        }
        return lines;
    }

    static List<List<String>> triggers(Outcome outcome, int count) {
        Table parameters = outcome.model().parameters();
        List<List<String>> rows = new ArrayList<>();
        rows.add(header(parameters, "time", "detector", "snr", "stat"));
        for (RankedTrigger t : outcome.loudestTriggers(count)) {
            rows.add(row(
                    t.values(),
                    time(t.time(), 4, outcome.dated()),
                    t.instrument(),
                    decimals(t.snr(), 2),
                    decimals(t.stat(), 2)));
        }
        return rows;
    }

    static List<List<String>> events(Outcome outcome, List<NetworkEvent> events) {
        Table parameters = outcome.model().parameters();
        List<List<String>> rows = new ArrayList<>();
        rows.add(header(parameters, "time", "detectors", "snr", "stat", "false alarms/s"));
        for (NetworkEvent event : events) {
            rows.add(row(
                    event.values(),
                    time(event.time(), 4, outcome.dated()),
                    event.instruments(),
                    decimals(event.snr(), 2),
                    decimals(event.stat(), 2),
                    String.format(Locale.ROOT, "%s%.1e", event.louderSlides() == 0 ? "< " : "", event.far())));
        }
        return rows;
    }

    static void describe(String what, List<Interval> intervals, boolean dated, List<String> lines) {
        if (!intervals.isEmpty()) {
            lines.add("  " + what + ": " + Dates.listed(intervals, dated)
                    + (intervals.size() > Dates.LISTED ? " (`searched` lists all)" : ""));
        }
    }

    private static String time(double seconds, int places, boolean dated) {
        return dated ? Dates.show(seconds, true) : decimals(seconds, places);
    }

    private static List<String> header(Table parameters, String... own) {
        List<String> cells = new ArrayList<>(List.of(own));
        parameters.names().stream().limit(PARAMETERS).forEach(cells::add);
        return cells;
    }

    private static List<String> row(double[] values, String... own) {
        List<String> cells = new ArrayList<>(List.of(own));
        for (int i = 0; i < Math.min(PARAMETERS, values.length); i++) {
            cells.add(String.format(Locale.ROOT, "%.4g", values[i]));
        }
        return cells;
    }

    static List<String> aligned(String title, List<List<String>> rows) {
        if (rows.size() == 1) {
            return List.of();
        }
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(i ->
                        rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0))
                .toArray();
        List<String> lines = new ArrayList<>(List.of(title + ":"));
        for (List<String> row : rows) {
            lines.add(IntStream.range(0, widths.length)
                    .mapToObj(i -> " ".repeat(2 + widths[i] - row.get(i).length()) + row.get(i))
                    .collect(Collectors.joining()));
        }
        return lines;
    }
}
