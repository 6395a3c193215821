package org.tpopt.scan.sink;

import static org.tpopt.report.Numbers.decimals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Spectrum;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Report;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.optimise.Closeup;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.RankedTrigger;

/** A scan as one self-contained page. */
public final class ScanReport {
    private static final int ROWS = 10;
    private static final int CLOSEUPS = 4;
    private static final int DOTS = 3000;

    /** Reads the data around some triggers again. */
    public interface Closeups {
        /** In the triggers' order, without those whose data can no longer be read. */
        Map<RankedTrigger, Closeup> of(List<RankedTrigger> triggers);
    }

    private ScanReport() {}

    public static String html(Outcome outcome, Closeups closeups) {
        Report report = new Report("TpopT scan");
        outcome.problems().forEach(problem -> report.warning("Not searched: " + problem));
        report.listing(String.join("\n", Summary.coverage(outcome)));
        table("Loudest coincidences", Summary.events(outcome, ROWS), report);
        table("Loudest triggers", Summary.triggers(outcome, ROWS), report);

        List<RankedTrigger> shown = Stream.concat(
                        outcome.loudestEvents(1).stream().flatMap(event -> event.triggers().stream()),
                        outcome.loudestTriggers(CLOSEUPS).stream())
                .distinct()
                .limit(CLOSEUPS)
                .toList();
        List<Figure> figures = new ArrayList<>();
        closeups.of(shown).forEach((trigger, closeup) -> figures.add(closeup(trigger, closeup)));
        if (!figures.isEmpty()) {
            report.heading("Whitened data and recovered waveforms");
            report.paragraph("The data are shown in the waveform's band.");
            report.figures(figures);
        }

        report.heading("Triggers and noise");
        if (outcome.findings().stream().anyMatch(one -> one.triggers().size() > DOTS)) {
            report.paragraph("Only the loudest " + DOTS + " triggers of each detector are drawn.");
        }
        report.figures(List.of(triggers(outcome.findings()), spectra(outcome.findings())));
        return report.html();
    }

    private static void table(String caption, List<List<String>> rows, Report report) {
        if (rows.size() > 1) {
            report.table(caption, rows.get(0), rows.subList(1, rows.size()));
        }
    }

    private static Figure closeup(Trigger trigger, Closeup closeup) {
        return new Figure(
                "closeup",
                trigger.instrument() + " at " + decimals(trigger.time(), 4) + ", SNR " + decimals(trigger.snr(), 1),
                Figure.Axis.linear("seconds from the peak"),
                Figure.Axis.linear("whitened amplitude"),
                List.of(
                        Figure.Series.of("data", Figure.Mark.LINE, Colours.GREY, closeup.times(), closeup.data()),
                        Figure.Series.of(
                                "recovered",
                                Figure.Mark.LINE,
                                Colours.VERMILION,
                                closeup.times(),
                                closeup.waveform())));
    }

    private static Figure triggers(List<Findings> findings) {
        double start = Math.floor(
                findings.stream().mapToDouble(one -> one.extent().start()).min().orElse(0));
        List<Figure.Series> series = new ArrayList<>();
        for (Findings one : findings) {
            List<RankedTrigger> shown = Outcome.loudest(one.triggers(), Trigger::stat, DOTS);
            series.add(Figure.Series.of(
                    one.instrument(),
                    Figure.Mark.DOTS,
                    Colours.category(series.size()),
                    shown.stream()
                            .mapToDouble(trigger -> trigger.time() - start)
                            .toArray(),
                    shown.stream().mapToDouble(Trigger::stat).toArray()));
        }
        return new Figure(
                "triggers",
                "Triggers over time",
                Figure.Axis.linear("seconds from " + decimals(start, 0)),
                Figure.Axis.linear("stat"),
                series);
    }

    private static Figure spectra(List<Findings> findings) {
        List<Figure.Series> series = new ArrayList<>();
        for (Findings one : findings) {
            Spectrum spectrum = one.spectrum().orElse(new Spectrum(new double[0], new double[0]));
            int[] known = IntStream.range(0, spectrum.power().length)
                    .filter(k -> spectrum.power()[k] > 0)
                    .toArray();
            series.add(Figure.Series.of(
                    one.instrument(),
                    Figure.Mark.LINE,
                    Colours.category(series.size()),
                    Arrays.stream(known)
                            .mapToDouble(k -> spectrum.frequencies()[k])
                            .toArray(),
                    Arrays.stream(known)
                            .mapToDouble(k -> Math.sqrt(spectrum.power()[k]))
                            .toArray()));
        }
        return new Figure(
                "spectra",
                "Noise spectrum",
                Figure.Axis.log("hertz"),
                Figure.Axis.log("amplitude per root hertz"),
                series);
    }
}
