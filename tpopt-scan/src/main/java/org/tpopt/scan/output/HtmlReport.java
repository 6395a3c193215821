package org.tpopt.scan.output;

import static org.tpopt.scan.output.CsvOutputs.fixed;
import static org.tpopt.scan.output.Plot.escape;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.tpopt.scan.run.Findings;
import org.tpopt.scan.run.Plan;
import org.tpopt.scan.run.SpanScanner;
import org.tpopt.scan.search.Trigger;

/** A scan as one self-contained page. */
public final class HtmlReport {
    private static final List<String> COLOURS = List.of("#c2410c", "#0369a1", "#7e22ce", "#15803d", "#a16207");
    private static final int ROWS = 10;
    private static final int CLOSEUPS = 4;
    private static final int DOTS = 3000;
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>TpopT scan</title>
            <style>
            body { font-family: system-ui, sans-serif; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
            th, td { padding: .2rem .7rem; text-align: right; border-bottom: 1px solid #ddd; }
            pre { white-space: pre-wrap; }
            .problem { color: #b91c1c; }
            </style>
            <h1>TpopT scan</h1>
            """;

    private final Outcome outcome;
    private final StringBuilder page = new StringBuilder(HEAD);

    private HtmlReport(Outcome outcome) {
        this.outcome = outcome;
    }

    /** Reads the data around the loudest triggers again, through {@code scanner}. */
    public static String of(Outcome outcome, Plan plan, SpanScanner scanner) {
        HtmlReport report = new HtmlReport(outcome);
        for (String problem : outcome.result().problems()) {
            report.page.append("<p class=\"problem\">Not searched: " + escape(problem) + "</p>\n");
        }
        report.page.append("<pre>" + escape(String.join("\n", Summary.coverage(outcome))) + "</pre>\n");
        report.table("Loudest coincidences", Summary.events(outcome, ROWS));
        report.table("Loudest triggers", Summary.triggers(outcome, ROWS));
        report.closeups(plan, scanner);
        report.triggers();
        report.spectra();
        return report.page.append("</html>\n").toString();
    }

    private void table(String title, List<List<String>> rows) {
        if (rows.size() > 1) {
            page.append("<h2>" + title + "</h2>\n<table>\n");
            for (int i = 0; i < rows.size(); i++) {
                String tag = i == 0 ? "th" : "td";
                page.append("<tr>");
                rows.get(i).forEach(cell -> page.append("<" + tag + ">" + escape(cell) + "</" + tag + ">"));
                page.append("</tr>\n");
            }
            page.append("</table>\n");
        }
    }

    private void closeups(Plan plan, SpanScanner scanner) {
        Stream<Outcome.Sighting> paired = outcome.loudestEvents(1).stream()
                .flatMap(event -> Stream.of(
                        new Outcome.Sighting(event.firstDetector(), event.first()),
                        new Outcome.Sighting(event.secondDetector(), event.second())));
        List<Outcome.Sighting> shown = Stream.concat(paired, outcome.loudestSightings(CLOSEUPS).stream())
                .distinct()
                .limit(CLOSEUPS)
                .toList();
        page.append(shown.isEmpty() ? "" : "<h2>Whitened data and recovered waveforms</h2>\n");
        for (Outcome.Sighting sighting : shown) {
            Trigger trigger = sighting.trigger();
            plan.spans().stream()
                    .filter(span -> span.detector().equals(sighting.detector())
                            && span.times().contains(trigger.time()))
                    .findFirst()
                    .flatMap(span -> scanner.closeup(span, trigger))
                    .ifPresent(closeup -> closeup(sighting, closeup));
        }
    }

    private void closeup(Outcome.Sighting sighting, SpanScanner.Closeup closeup) {
        Plot plot = new Plot("seconds from the peak", "whitened amplitude", false);
        plot.line("data, in the waveform's band", "#8a8a8a", closeup.times(), closeup.data());
        plot.line("recovered", COLOURS.get(0), closeup.times(), closeup.waveform());
        Trigger trigger = sighting.trigger();
        page.append("<h3>" + escape(sighting.detector()) + " at " + fixed(trigger.time(), 4) + ", SNR "
                        + fixed(trigger.snr(), 1) + "</h3>\n")
                .append(plot.svg());
    }

    private void triggers() {
        double start = Math.floor(outcome.findings().stream()
                .mapToDouble(one -> one.extent().start())
                .min()
                .orElse(0));
        Plot plot = new Plot("seconds from " + fixed(start, 0), "stat", false);
        boolean thinned = false;
        for (Findings one : outcome.findings()) {
            thinned |= one.triggers().size() > DOTS;
            List<Trigger> shown = one.triggers().stream()
                    .sorted(Comparator.comparingDouble(trigger -> -trigger.stat()))
                    .limit(DOTS)
                    .toList();
            plot.dots(
                    one.detector(),
                    colour(one),
                    shown.stream()
                            .mapToDouble(trigger -> trigger.time() - start)
                            .toArray(),
                    shown.stream().mapToDouble(Trigger::stat).toArray());
        }
        page.append("<h2>Triggers over time</h2>\n")
                .append(thinned ? "<p>The loudest " + DOTS + " of each detector.</p>\n" : "")
                .append(plot.svg());
    }

    private void spectra() {
        Plot plot = new Plot("hertz", "amplitude spectral density, per root hertz", true);
        for (Findings one : outcome.findings()) {
            one.spectrum().ifPresent(spectrum -> {
                double[] known = spectrum.frequencies().clone();
                Arrays.setAll(known, k -> spectrum.power()[k] > 0 ? known[k] : Double.NaN);
                plot.line(
                        one.detector(),
                        colour(one),
                        known,
                        Arrays.stream(spectrum.power()).map(Math::sqrt).toArray());
            });
        }
        page.append("<h2>Noise spectrum</h2>\n").append(plot.svg());
    }

    private String colour(Findings one) {
        List<String> detectors =
                outcome.findings().stream().map(Findings::detector).toList();
        return COLOURS.get(detectors.indexOf(one.detector()) % COLOURS.size());
    }
}
