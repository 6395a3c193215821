package org.tpopt.scan.output;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Numbers;
import org.tpopt.report.Report;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.dsp.Intervals;

/** The wording and the parts that the summaries and the reports of all models share. */
public final class Phrases {
    private static final double DAY = 86_400;

    /** In seconds. */
    public static final double YEAR = 365.25 * DAY;

    private static final NavigableMap<Double, String> UNITS =
            new TreeMap<>(Map.of(1.0, "seconds", 60.0, "minutes", 3600.0, "hours", DAY, "days", YEAR, "years"));

    private static final int NOTES_SHOWN = 200;

    private Phrases() {}

    public static String count(long count, String thing) {
        return String.format(Locale.ROOT, "%,d %s%s", count, thing, count == 1 ? "" : "s");
    }

    public static String duration(double seconds) {
        Map.Entry<Double, String> unit = Objects.requireNonNull(UNITS.floorEntry(Math.max(1, seconds / 2)));
        double amount = seconds / unit.getKey();
        return Numbers.decimals(amount, amount < 10 ? 1 : 0) + " " + unit.getValue();
    }

    /** Lines that say which times were searched, gated and skipped, for those of the three that have any. */
    public static List<String> coverage(
            List<Interval> searched, List<Interval> gated, List<Interval> recorded, boolean dated) {
        List<Interval> skipped = Intervals.difference(Intervals.difference(recorded, searched), gated);
        return Stream.of(
                        Map.entry("searched", searched),
                        Map.entry("gated", gated),
                        Map.entry("skipped (edges, gaps, NaN or constant data)", skipped))
                .filter(times -> !times.getValue().isEmpty())
                .map(times -> "  " + times.getKey() + ": " + Dates.listed(times.getValue(), dated)
                        + (times.getValue().size() > Dates.LISTED ? " (`searched` lists all)" : ""))
                .toList();
    }

    /** A page that begins with whatever casts doubt on the scan. */
    public static Report report(List<String> problems, List<String> warnings) {
        Report report = new Report("TpopT scan");
        problems.forEach(problem -> report.warning("Not searched: " + problem));
        warnings.forEach(report::warning);
        return report;
    }

    /** Adds the notes on the input files to a page. */
    public static void notes(List<String> notes, Report report) {
        notes.stream().limit(NOTES_SHOWN).forEach(report::paragraph);
        if (notes.size() > NOTES_SHOWN) {
            report.paragraph("Only the first " + NOTES_SHOWN + " notes on the files are shown.");
        }
    }

    /** Whitened data, under a waveform that was fitted to them. */
    public static Figure overData(
            String id, String title, String origin, double[] times, double[] data, String fit, double[] waveform) {
        return new Figure(
                id,
                title,
                Figure.Axis.linear("seconds from the " + origin),
                Figure.Axis.linear("whitened amplitude"),
                List.of(
                        Figure.Series.of("data", Figure.Style.LINE, Colours.GREY, times, data),
                        Figure.Series.of(fit, Figure.Style.LINE, Colours.VERMILION, times, waveform)));
    }
}
