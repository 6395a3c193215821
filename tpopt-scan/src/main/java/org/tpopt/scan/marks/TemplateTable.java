package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Report;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Phrases;

/** Says which marks became which template, and draws each chart. */
final class TemplateTable {
    /** The templates that the fit lists, and that the report draws. */
    private static final int SHOWN_TEMPLATES = 12;

    /** Those in the report's table. */
    private static final int LISTED_TEMPLATES = 500;

    private TemplateTable() {}

    /** A line for all, and one for each of the largest. */
    static String summary(MarkedModel model, boolean dated) {
        List<MarkTemplate> templates = model.templates();
        long single = templates.stream().filter(one -> one.marks().length == 1).count();
        List<String> lines = new ArrayList<>(List.of(
                Phrases.count(model.marks().length, "mark") + " became " + Phrases.count(templates.size(), "template")
                        + (single == templates.size()
                                ? ", each by itself."
                                : String.format(
                                        Locale.ROOT,
                                        ", of which %,d are means of several marks or deformed copies.",
                                        templates.size() - single))));
        if (single < templates.size()) {
            lines.addAll(table(model, largest(model), dated)
                    .aligned(templates.size() > SHOWN_TEMPLATES ? "The largest; `tpopt info` lists all" : "Templates"));
        }
        return String.join("\n", lines);
    }

    static void addTo(Report report, MarkedModel model, boolean dated) {
        report.heading("The model's templates");
        ShapeMatcher matcher = new ShapeMatcher(model.layout(), model.channels());
        report.paragraph(
                "Each is whitened, and drawn in its loudest channel. A direction is a way in which its signals vary, by one standard deviation.");
        report.figures(largest(model).stream()
                .map(index -> figure(model, index, matcher))
                .toList());
        int count = model.templates().size();
        table(
                        model,
                        IntStream.range(0, Math.min(count, LISTED_TEMPLATES))
                                .boxed()
                                .toList(),
                        dated)
                .addTo(
                        report,
                        count > LISTED_TEMPLATES
                                ? "The first " + LISTED_TEMPLATES
                                : "Which marks became which template");
        model.provenance().getOrDefault(MarkedModel.LEFT_OUT, "").lines().forEach(report::paragraph);
    }

    /** The largest of each label, and then the largest of the rest, in their order in the model. */
    private static List<Integer> largest(MarkedModel model) {
        List<Integer> ranked = IntStream.range(0, model.templates().size())
                .boxed()
                .sorted(Comparator.comparingInt(
                        index -> -model.templates().get(index).marks().length))
                .toList();
        Set<String> labels = new HashSet<>();
        List<Integer> first = ranked.stream()
                .filter(index -> labels.add(model.templates().get(index).label()))
                .toList();
        return Stream.concat(first.stream(), ranked.stream())
                .distinct()
                .limit(SHOWN_TEMPLATES)
                .sorted()
                .toList();
    }

    private static OutputTable<Integer> table(MarkedModel model, List<Integer> rows, boolean dated) {
        List<MarkTemplate> templates = model.templates();
        return new OutputTable<>(
                rows,
                List.of(
                        Column.count("template", index -> index),
                        Column.text("label", index -> templates.get(index).label()),
                        Column.count("directions", index -> templates.get(index).directions()),
                        Column.count("marks", index -> templates.get(index).distinctMarks().length),
                        Column.text(
                                "at",
                                index ->
                                        LeftOutMarks.listed(templates.get(index).distinctMarks(), dated))));
    }

    private static Figure figure(MarkedModel model, int index, ShapeMatcher matcher) {
        MarkTemplate template = model.templates().get(index);
        TemplateWindow window = Collections.max(
                matcher.filtered(template).windows(), Comparator.comparingDouble(TemplateWindow::energy));
        double[] times = IntStream.range(0, window.length())
                .mapToDouble(i -> (window.from() + i) / model.sampleRate()
                        - model.layout().before())
                .toArray();
        double deviation = Math.sqrt(matcher.degrees(window.channel(), 1));
        return new Figure(
                "template",
                ("Template " + index + " " + template.label()).strip() + ", in channel "
                        + model.channelNames().get(window.channel()),
                Figure.Axis.linear("seconds from the mark"),
                Figure.Axis.linear("whitened amplitude"),
                IntStream.range(0, window.basis().length)
                        .mapToObj(j -> Figure.Series.of(
                                j == 0 ? "mean" : "direction " + j,
                                Figure.Style.LINE,
                                Colours.category(j),
                                times,
                                IntStream.range(0, times.length)
                                        .mapToDouble(i -> window.basis()[j][i] / deviation)
                                        .toArray()))
                        .toList());
    }
}
