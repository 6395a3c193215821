package org.tpopt.scan.network.report;

import static org.tpopt.report.Numbers.decimals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Report;
import org.tpopt.scan.Event;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Phrases;

/** A scan as one self-contained page: the answer first, then its evidence, and the noise last. */
public final class ScanReport {
    private static final int ROWS = 10;
    private static final int LISTED = 200;
    private static final int PICTURED = 10;
    private static final int PLOTTED_TRIGGERS = 2;
    private static final int DOTS = 3000;

    private ScanReport() {}

    static String html(NetworkResult result, EventData data) {
        Report report = Phrases.report(result.problems(), Summary.warnings(result));
        significant(result, data, report);
        if (!result.coincidences().isEmpty()) {
            report.heading("Events against the background");
            report.paragraph(
                    "In noise alone, the events follow the expected line, and seldom leave its band. Signals lie to its right.");
            report.figures(List.of(EventFigures.againstBackground(result)));
            Summary.events(result, OutputTable.loudest(result.coincidences(), Event::stat, ROWS))
                    .addTo(report, "Loudest coincidences");
        }
        result.campaign().ifPresent(campaign -> new CampaignReport(result, campaign).addTo(report));
        report.heading("What was searched");
        report.listing(String.join("\n", Summary.coverage(result)));
        Phrases.notes(result.inputs().notes(), report);
        report.heading("Triggers and noise");
        report.paragraph("A trigger is a peak in one detector. Nearly all are noise.");
        Summary.triggers(result, ROWS).addTo(report, "Loudest triggers");
        List<Figure> loudest = new ArrayList<>();
        data.plots(result.loudestTriggers(PLOTTED_TRIGGERS))
                .forEach((trigger, plot) -> loudest.add(EventFigures.waveform(trigger, plot)));
        report.paragraph("The loudest, as whitened data in their band, under the recovered waveforms:");
        report.figures(loudest);
        if (result.instruments().stream().anyMatch(one -> one.triggers().size() > DOTS)) {
            report.paragraph("Only the loudest " + DOTS + " triggers of each detector are drawn.");
        }
        report.figures(List.of(triggers(result.instruments()), spectra(result.instruments())));
        return report.html();
    }

    private static void significant(NetworkResult result, EventData data, Report report) {
        List<NetworkEvent> events = result.announced();
        report.paragraph(Significance.headline(result, events));
        Significance.source(result).ifPresent(report::paragraph);
        if (events.size() > 1) {
            report.table(
                    events.size() > LISTED
                            ? "The first " + LISTED
                            : "The significant first, each kind from its loudest",
                    List.of("when", "detectors", "snr", "stat", "rate"),
                    events.stream()
                            .limit(LISTED)
                            .map(event -> List.of(
                                    Significance.when(event, result.dated()),
                                    event.instruments(),
                                    decimals(event.snr(), 1),
                                    decimals(event.stat(), 1),
                                    Significance.rate(event)))
                            .toList());
        }
        List<NetworkEvent> pictured = events.stream().limit(PICTURED).toList();
        Map<RankedTrigger, EventPlot> shown = data.plots(
                pictured.stream().flatMap(event -> event.triggers().stream()).toList());
        for (NetworkEvent event : pictured) {
            report.heading(Significance.when(event, result.dated()) + ": " + Significance.rate(event));
            Summary.events(result, List.of(event)).addTo(report, "");
            List<Figure> figures = new ArrayList<>();
            for (RankedTrigger trigger : event.triggers()) {
                Optional.ofNullable(shown.get(trigger))
                        .ifPresent(plot -> figures.addAll(List.of(
                                EventFigures.timeFrequency(trigger, plot.spectrogram()),
                                EventFigures.waveform(trigger, plot))));
            }
            report.figures(figures);
            event.source().ifPresent(posterior -> PosteriorReport.addTo(report, event, posterior));
        }
        if (pictured.stream().anyMatch(event -> event.source().isPresent())) {
            report.paragraph(PosteriorReport.ASSUMPTIONS);
        }
        if (events.size() > PICTURED) {
            report.paragraph("Only the loudest " + PICTURED + " are pictured.");
        }
    }

    private static Figure triggers(List<InstrumentResult> found) {
        double start = Math.floor(
                found.stream().mapToDouble(one -> one.extent().start()).min().orElse(0));
        List<Figure.Series> series = new ArrayList<>();
        for (InstrumentResult one : found) {
            List<RankedTrigger> shown = OutputTable.loudest(one.triggers(), Trigger::stat, DOTS);
            series.add(Figure.Series.of(
                    one.instrument(),
                    Figure.Style.DOTS,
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

    private static Figure spectra(List<InstrumentResult> found) {
        List<Figure.Series> series = new ArrayList<>();
        for (InstrumentResult one : found) {
            Spectrum spectrum = one.spectrum().orElse(new Spectrum(new double[0], new double[0]));
            int[] known = IntStream.range(0, spectrum.power().length)
                    .filter(k -> spectrum.power()[k] > 0)
                    .toArray();
            series.add(Figure.Series.of(
                    one.instrument(),
                    Figure.Style.LINE,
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
