package org.tpopt.experiments.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.experiments.detection.DetectorMetrics.ResultRow;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Figure.Axis;
import org.tpopt.report.Figure.Series;
import org.tpopt.report.Figure.Style;
import org.tpopt.report.Numbers;
import org.tpopt.report.Report;

/** The plots and tables of a detection study: a section for each group of detectors. */
final class DetectionReport {
    private static final Axis COST = Axis.linear("inner products per observation");
    private static final String NONE = "–";

    /** The detectors of one group at one noise level. */
    private record Panel(String group, double noise, List<DetectorEntry> entries, List<Integer> budgets) {
        String name(String what) {
            return group + "-" + what + "-noise-" + Numbers.plain(noise);
        }

        String title(String what) {
            return what + (noise > 0 ? " at noise " + Numbers.plain(noise) : "");
        }
    }

    private final List<DetectorEntry> entries;
    private final List<ResultRow> rows;
    private final int trials;
    private final int focus;
    private final Map<DetectorEntry, Integer> colours = new HashMap<>();

    DetectionReport(List<DetectorEntry> entries, List<ResultRow> rows, int trials, int focus) {
        this.entries = entries;
        this.rows = rows;
        this.trials = trials;
        this.focus = focus;
        // A detector keeps one colour throughout, which none that it is plotted with has.
        for (DetectorEntry entry : entries) {
            Set<Integer> taken = colours.entrySet().stream()
                    .filter(other -> !Collections.disjoint(other.getKey().groups(), entry.groups()))
                    .map(Map.Entry::getValue)
                    .collect(Collectors.toSet());
            colours.put(
                    entry,
                    IntStream.iterate(0, i -> i + 1)
                            .filter(i -> !taken.contains(i))
                            .findFirst()
                            .orElseThrow());
        }
    }

    void addTo(Report report, StudyData data) {
        report.paragraph("Detectors are fitted on "
                + Numbers.fixed(data.examples().signals().rows(), 0) + " examples of "
                + Numbers.fixed(data.examples().signals().columns(), 0) + " samples. Each is tested on "
                + Numbers.fixed(trials, 0) + " observations drawn from "
                + Numbers.fixed(data.signals().signals().rows(), 0)
                + " test signals, and as many of " + (data.negatives().isPresent() ? "the negatives" : "noise alone")
                + ". A seed changes both the fit and the test's draws. Bars and ± are 95% intervals of the mean over"
                + " seeds; a figure without one has a single seed, or the same result for all. Dashed lines are"
                + " detectors with no budget.");
        for (String group :
                entries.stream().flatMap(e -> e.groups().stream()).distinct().toList()) {
            List<Panel> panels = panels(group);
            report.heading(group + ": detection");
            List<Figure> figures = new ArrayList<>();
            for (Panel panel : panels) {
                figures.add(
                        againstCost(panel, "auc", "Detection", "area under the ROC curve", DetectorMetrics::auc, true));
                figures.add(roc(panel));
            }
            report.figures(drawable(figures));
            panels.forEach(panel -> aucTable(panel, report));
            report.heading(group + ": estimation");
            report.paragraph(
                    "The error is the root-mean-square distance between the recovered and the true signal, both"
                            + " of unit norm; unrelated signals are 1.41 apart. The match is their mean inner product.");
            report.figures(drawable(panels.stream()
                    .map(panel -> againstCost(
                            panel,
                            "error",
                            "Estimation",
                            "error of the recovered signal",
                            DetectorMetrics::error,
                            false))
                    .toList()));
            panels.forEach(panel -> estimationTable(panel, report));
        }
    }

    private static List<Figure> drawable(List<Figure> figures) {
        return figures.stream().filter(figure -> !figure.series().isEmpty()).toList();
    }

    /** A noise level gets a panel unless its detectors all appear together in an earlier group. */
    private List<Panel> panels(String group) {
        List<DetectorEntry> members =
                entries.stream().filter(e -> e.groups().contains(group)).toList();
        List<Panel> panels = new ArrayList<>();
        for (double noise : members.stream()
                .flatMap(e -> e.sweep().noise().stream())
                .distinct()
                .sorted()
                .toList()) {
            List<DetectorEntry> present = members.stream()
                    .filter(e -> e.sweep().noise().contains(noise))
                    .toList();
            String home = present.get(0).groups().get(0);
            if (home.equals(group)
                    || present.stream().anyMatch(e -> !e.groups().get(0).equals(home))) {
                List<Integer> budgets = present.stream()
                        .flatMap(e -> e.sweep().budgets().stream())
                        .distinct()
                        .sorted()
                        .toList();
                panels.add(new Panel(group, noise, present, budgets));
            }
        }
        return panels;
    }

    private Figure againstCost(
            Panel panel,
            String name,
            String title,
            String label,
            ToDoubleFunction<DetectorMetrics> value,
            boolean detection) {
        double[] budgetAxis = panel.budgets().stream()
                .filter(b -> b != DetectorEntry.NO_BUDGET)
                .mapToDouble(b -> b)
                .toArray();
        List<Series> series = new ArrayList<>();
        for (DetectorEntry entry : panel.entries()) {
            if (budgetAxis.length == 0 || (!detection && entry.spec().kind() == DetectorSpec.DetectorKind.PERCEPTRON)) {
                continue;
            }
            List<Integer> budgets = entry.sweep().budgets().stream()
                    .filter(b -> b != DetectorEntry.NO_BUDGET)
                    .sorted()
                    .toList();
            List<ConfidenceInterval> points =
                    budgets.stream().map(b -> over(entry, panel, b, value)).toList();
            if (!budgets.isEmpty()) {
                boolean bars = points.stream().anyMatch(point -> point.halfWidth() > 0);
                series.add(new Series(
                        entry.name(),
                        Style.LINE_AND_POINTS,
                        colour(entry),
                        budgets.stream()
                                .mapToDouble(b -> over(entry, panel, b, DetectorMetrics::innerProducts)
                                        .mean())
                                .toArray(),
                        points.stream().mapToDouble(ConfidenceInterval::mean).toArray(),
                        bars
                                ? points.stream()
                                        .mapToDouble(ConfidenceInterval::halfWidth)
                                        .toArray()
                                : new double[0]));
            }
            if (entry.sweep().budgets().contains(DetectorEntry.NO_BUDGET)) {
                double level =
                        over(entry, panel, DetectorEntry.NO_BUDGET, value).mean();
                series.add(Series.of(
                        entry.name(),
                        Style.DASHES,
                        colour(entry),
                        new double[] {budgetAxis[0] - 0.5, budgetAxis[budgetAxis.length - 1] + 0.5},
                        new double[] {level, level}));
            }
        }
        return new Figure(panel.name(name), panel.title(title), COST, Axis.linear(label), series);
    }

    private Figure roc(Panel panel) {
        double[] falseAlarms = DetectorMetrics.falseAlarms(trials);
        List<Series> series = new ArrayList<>();
        for (DetectorEntry entry : panel.entries()) {
            for (int budget : shown(entry)) {
                double[] detections = new double[falseAlarms.length];
                Arrays.setAll(
                        detections,
                        i -> over(entry, panel, budget, result -> result.detections()[i])
                                .mean());
                Style style = budget == DetectorEntry.NO_BUDGET ? Style.DASHES : Style.LINE_AND_POINTS;
                series.add(Series.of(entry.name(), style, colour(entry), falseAlarms, detections));
            }
        }
        return new Figure(
                panel.name("roc"),
                panel.title("ROC") + ", budget " + focus,
                Axis.log("false-alarm probability"),
                Axis.linear("detection probability"),
                series);
    }

    private void aucTable(Panel panel, Report report) {
        List<String> header = new ArrayList<>(List.of("detector"));
        List<Integer> budgets = new ArrayList<>(panel.budgets());
        if (budgets.get(0) == DetectorEntry.NO_BUDGET) {
            Collections.rotate(budgets, -1);
        }
        budgets.forEach(budget -> header.add(budget == DetectorEntry.NO_BUDGET ? "no budget" : budget.toString()));
        List<List<String>> lines = new ArrayList<>();
        for (DetectorEntry entry : panel.entries()) {
            List<String> line = new ArrayList<>(List.of(entry.name()));
            budgets.forEach(budget -> line.add(
                    entry.sweep().budgets().contains(budget)
                            ? over(entry, panel, budget, DetectorMetrics::auc).text(4)
                            : NONE));
            lines.add(line);
        }
        report.table(panel.title("AUC") + ", by budget", header, lines);
    }

    private void estimationTable(Panel panel, Report report) {
        List<String> parameters = DetectorMetrics.parameterNames(rows);
        List<String> header = new ArrayList<>(List.of("detector", "inner products", "match"));
        header.addAll(parameters);
        List<List<String>> lines = new ArrayList<>();
        for (DetectorEntry entry : panel.entries()) {
            for (int budget :
                    entry.spec().kind() == DetectorSpec.DetectorKind.PERCEPTRON ? List.<Integer>of() : shown(entry)) {
                List<String> line = new ArrayList<>(List.of(
                        entry.name(),
                        Numbers.fixed(
                                over(entry, panel, budget, DetectorMetrics::innerProducts)
                                        .mean(),
                                0),
                        over(entry, panel, budget, DetectorMetrics::match).text(3)));
                for (String name : parameters) {
                    double error = over(
                                    entry,
                                    panel,
                                    budget,
                                    r -> r.parameterErrors().getOrDefault(name, Double.NaN))
                            .mean();
                    line.add(Double.isNaN(error) ? NONE : Numbers.significant(error, 3));
                }
                lines.add(line);
            }
        }
        String what = parameters.isEmpty() ? "Match" : "Match, and the root-mean-square error of each parameter,";
        report.table(panel.title(what), header, lines);
    }

    /** The budgets for figures that show one: the focus, and no budget. */
    private List<Integer> shown(DetectorEntry entry) {
        return entry.sweep().budgets().stream()
                .filter(b -> b == focus || b == DetectorEntry.NO_BUDGET)
                .toList();
    }

    private int colour(DetectorEntry entry) {
        return Colours.category(colours.getOrDefault(entry, 0));
    }

    private ConfidenceInterval over(
            DetectorEntry entry, Panel panel, int budget, ToDoubleFunction<DetectorMetrics> value) {
        return ConfidenceInterval.of(rows.stream()
                .filter(row -> row.noise() == panel.noise()
                        && row.budget() == budget
                        && row.entry().equals(entry))
                .map(ResultRow::result)
                .mapToDouble(value)
                .toArray());
    }
}
