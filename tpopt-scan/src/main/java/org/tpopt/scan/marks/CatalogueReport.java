package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Report;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Phrases;

/** A {@link Catalogue} in a few lines for the terminal, and as one self-contained page. */
final class CatalogueReport {
    private static final int SUMMARY_ROWS = 5;
    private static final int ROWS = 200;
    private static final int DOTS = 3000;

    /** Pictures of channels on the page, unless two triggers take more. */
    private static final int PICTURES = 18;

    private CatalogueReport() {}

    static List<String> summary(Catalogue catalogue) {
        List<String> lines = new ArrayList<>(coverage(catalogue));
        lines.addAll(table(catalogue, SUMMARY_ROWS).aligned("Loudest triggers"));
        catalogue.warnings().forEach(warning -> lines.add("Warning: " + warning));
        lines.add(headline(catalogue));
        return lines;
    }

    static String html(Catalogue catalogue) {
        Report report = Phrases.report(catalogue.problems(), catalogue.warnings());
        report.paragraph(headline(catalogue));
        if (!catalogue.triggers().isEmpty()) {
            report.figures(List.of(
                    overTime(catalogue, "stat", Figure.Axis.linear("stat"), Trigger::stat),
                    overTime(
                            catalogue,
                            "amplitude",
                            Figure.Axis.log("amplitude over the template's"),
                            Trigger::amplitude)));
        }
        for (MarkMatch trigger : pictured(catalogue)) {
            report.heading(Dates.show(trigger.time(), catalogue.dated()) + ": " + likeness(catalogue, trigger));
            report.figures(catalogue.plots().apply(trigger).stream()
                    .map(plot -> Phrases.overData(
                            "channel", plot.channel(), "mark", plot.times(), plot.data(), "template", plot.template()))
                    .toList());
        }
        report.heading("Triggers");
        table(catalogue, ROWS)
                .addTo(report, catalogue.triggers().size() > ROWS ? "The loudest " + ROWS : "Loudest first");
        TemplateTable.addTo(report, catalogue.model(), catalogue.dated());
        report.heading("What was searched");
        report.listing(String.join("\n", coverage(catalogue)));
        report.paragraph(catalogue.model().provenance().getOrDefault(MarkedModel.SELF_TEST, ""));
        Phrases.notes(catalogue.inputs().notes(), report);
        return report.html();
    }

    private static String likeness(Catalogue catalogue, MarkMatch trigger) {
        MarkTemplate template = catalogue.model().templates().get(trigger.template());
        String label = template.label().isEmpty() ? "" : template.label() + " ";
        return (trigger.label().equals(template.label()) ? "like " : "unknown, but nearest to ")
                + (template.marks().length == 1
                        ? "the mark " + label + "at " + Dates.show(template.marks()[0], catalogue.dated())
                        : "the " + label + "template " + trigger.template());
    }

    private static String headline(Catalogue catalogue) {
        String labels = byLabel(catalogue.triggers()).entrySet().stream()
                .filter(kind -> !kind.getKey().isEmpty())
                .map(kind ->
                        String.format(Locale.ROOT, "%,d %s", kind.getValue().size(), kind.getKey()))
                .collect(Collectors.joining(", "));
        return Phrases.count(catalogue.triggers().size(), "trigger") + " in "
                + Phrases.duration(Intervals.total(catalogue.searchedInAny()))
                + (labels.isEmpty() ? "." : ": " + labels + ".");
    }

    private static List<String> coverage(Catalogue catalogue) {
        MarkedModel model = catalogue.model();
        List<String> lines =
                new ArrayList<>(List.of("The model has " + Phrases.count(model.marks().length, "mark") + " in "
                        + Phrases.count(model.channels().size(), "channel") + ", from "
                        + model.layout().band() + "."));
        lines.addAll(Phrases.coverage(catalogue.searchedInAny(), List.of(), catalogue.recorded(), catalogue.dated()));
        return lines;
    }

    private static OutputTable<MarkMatch> table(Catalogue catalogue, int count) {
        return new OutputTable<>(
                OutputTable.loudest(catalogue.triggers(), Trigger::stat, count),
                List.of(
                        Column.number("time", Trigger::time, time -> Dates.show(time, catalogue.dated())),
                        Column.number("stat", Trigger::stat, 2),
                        Column.number("snr", Trigger::snr, 2),
                        Column.number("correlation", MarkMatch::correlation, 3),
                        Column.number("amplitude", Trigger::amplitude, amplitude -> Band.digits(amplitude, 3)),
                        Column.count("channels", MarkMatch::channels),
                        Column.text("label", Trigger::label)));
    }

    /** The loudest of each label, then the loudest of all, and the faintest, by which the threshold can be judged. */
    private static List<MarkMatch> pictured(Catalogue catalogue) {
        List<MarkMatch> ranked = OutputTable.loudest(catalogue.triggers(), Trigger::stat, Integer.MAX_VALUE);
        Stream<MarkMatch> loud = Stream.concat(
                        byLabel(ranked).values().stream().map(kind -> kind.get(0)), ranked.stream())
                .distinct()
                .limit(Math.max(1, PICTURES / catalogue.model().channels().size() - 1));
        return Stream.concat(loud, ranked.stream().skip(Math.max(0, ranked.size() - 1)))
                .distinct()
                .toList();
    }

    private static Figure overTime(
            Catalogue catalogue, String name, Figure.Axis axis, ToDoubleFunction<MarkMatch> value) {
        double start =
                catalogue.dated() ? Math.floor(catalogue.recorded().get(0).start()) : 0;
        List<Figure.Series> series = new ArrayList<>();
        int stride = catalogue.triggers().size() / DOTS + 1;
        List<MarkMatch> shown = IntStream.range(0, catalogue.triggers().size())
                .filter(i -> i % stride == 0)
                .mapToObj(catalogue.triggers()::get)
                .toList();
        byLabel(shown)
                .forEach((label, triggers) -> series.add(Figure.Series.of(
                        label,
                        Figure.Style.DOTS,
                        Colours.category(series.size()),
                        triggers.stream()
                                .mapToDouble(trigger -> trigger.time() - start)
                                .toArray(),
                        triggers.stream().mapToDouble(value).toArray())));
        return new Figure(
                name,
                stride == 1 ? "Triggers over time" : "One trigger in " + stride + ", over time",
                Figure.Axis.linear(catalogue.dated() ? "seconds from " + Dates.show(start, true) : "seconds"),
                axis,
                series);
    }

    private static SortedMap<String, List<MarkMatch>> byLabel(List<MarkMatch> triggers) {
        return triggers.stream().collect(Collectors.groupingBy(MarkMatch::label, TreeMap::new, Collectors.toList()));
    }
}
