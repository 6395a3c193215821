package org.tpopt.experiments.scaling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Figure.Axis;
import org.tpopt.report.Figure.Series;
import org.tpopt.report.Figure.Style;
import org.tpopt.report.Numbers;
import org.tpopt.report.Report;

/** The plots and tables of the dimension-scaling study. */
record ScalingReport(List<ScalingPoint> points, Theorem.Basin basin, CostComparison.CostSettings cost) {
    private static final Axis DIMENSION = Axis.linear("intrinsic dimension d");
    /** Distances below this are rounding, and would not fit a logarithmic axis. */
    private static final double LEAST_DISTANCE = 1e-12;

    void addTo(Report report) {
        addCost(report);
        addBasin(report);
        addFloor(report);
    }

    private void addCost(Report report) {
        report.heading("Covering against optimising");
        report.paragraph("On a flat torus in noise " + Numbers.plain(cost.noise()) + ", each method is sized to reach a"
                + " root-mean-square error of " + Numbers.plain(cost.error()) + ". Covering is a regular grid of"
                + " templates, rounded in its favour. Descent takes full Riemannian steps from a grid that covers the"
                + " torus at radius 1/κ: from every start, as the paper counts it, or from the one that correlates"
                + " best. Circled points, and those marked in the table, are computed and were not run.");
        List<Series> series =
                curves(grouped("cost", ScalingPoint::subject), ScalingPoint::dimension, ScalingPoint::value);
        List<ScalingPoint> computed =
                points.stream().filter(ScalingPoint::computed).toList();
        series.add(Series.of(
                "computed, not run",
                Style.CIRCLES,
                Colours.BLACK,
                values(computed, ScalingPoint::dimension),
                values(computed, ScalingPoint::value)));
        report.figures(List.of(new Figure(
                "cost", "Cost at equal error", DIMENSION, Axis.log("inner products per observation"), series)));
        List<List<String>> rows = new ArrayList<>();
        grouped("cost", point -> Integer.toString(point.dimension())).forEach((dimension, methods) -> {
            List<String> row = new ArrayList<>(List.of(dimension));
            for (ScalingPoint point : methods) {
                row.add(Numbers.fixed(point.value(), 0) + (point.computed() ? " (computed)" : ""));
                row.add(Numbers.significant(point.error(), 2));
            }
            row.add(Numbers.significant(methods.get(0).value() / methods.get(1).value(), 3));
            rows.add(row);
        });
        report.table(
                "Inner products, and the error reached",
                List.of(
                        "d",
                        "covering",
                        "error",
                        "every start",
                        "error",
                        "best start",
                        "error",
                        "covering ÷ every start"),
                rows);
    }

    private void addBasin(Report report) {
        report.heading("The basin and the rate of convergence");
        report.paragraph("Riemannian descent with step size " + Numbers.plain(basin.stepSize()) + ", in noise "
                + Numbers.plain(basin.noise()) + ", for at most " + basin.steps() + " steps; " + basin.trials()
                + " trials a point. A start lies at the end of a geodesic from the true signal, cut short at the edge of"
                + " the chirp's parameters. The theorem promises convergence from within 1/κ. A torus has no false"
                + " maximum, so descent on it converges from almost anywhere. The second plot starts at 1/κ.");
        List<Series> shares =
                curves(grouped("basin", ScalingReport::family), ScalingPoint::setting, ScalingPoint::value);
        shares.add(
                Series.of("the theorem's 1/κ", Style.DASHES, Colours.BLACK, new double[] {1, 1}, new double[] {0, 1}));
        Map<String, List<ScalingPoint>> paths = grouped("convergence", ScalingReport::family);
        report.figures(List.of(
                new Figure(
                        "basin",
                        "Basin of convergence",
                        Axis.linear("starting distance × κ"),
                        Axis.linear("share that finds the signal"),
                        shares),
                new Figure(
                        "convergence",
                        "Linear convergence",
                        Axis.linear("step"),
                        Axis.log("distance to the optimum"),
                        curves(paths, ScalingPoint::setting, point -> Math.max(LEAST_DISTANCE, point.value())))));
        List<List<String>> rows = new ArrayList<>();
        grouped("curvature", ScalingReport::family).forEach((name, found) -> {
            ScalingPoint curvature = found.get(0);
            List<ScalingPoint> path = paths.getOrDefault(name, List.of());
            ScalingPoint middle = path.get(path.size() / 2);
            ScalingPoint last = path.get(path.size() - 1);
            double ratio = Math.pow(last.value() / middle.value(), 1 / (last.setting() - middle.setting()));
            rows.add(List.of(
                    name,
                    Numbers.fixed(curvature.value(), 3),
                    curvature.subject().equals("torus") ? Numbers.fixed(Math.sqrt(curvature.dimension()), 3) : "–",
                    last.value() > LEAST_DISTANCE ? Numbers.fixed(ratio, 4) : "–"));
        });
        report.table(
                "Curvature and rate", List.of("family", "estimated κ", "exact κ", "distance kept by a step"), rows);
    }

    private void addFloor(Report report) {
        report.heading("The error floor");
        Map<String, List<ScalingPoint>> byLength = grouped("floor", point -> "D = " + point.length());
        List<ScalingPoint> first = byLength.values().iterator().next();
        report.paragraph(
                "The root-mean-square distance from the true signal that is left once descent has converged, on"
                        + " tori of D samples in noise σ = "
                        + Numbers.plain(first.get(0).noise()) + ".");
        List<Series> series = curves(byLength, ScalingPoint::dimension, ScalingPoint::value);
        series.add(Series.of(
                "σ √d",
                Style.DASHES,
                Colours.BLACK,
                values(first, ScalingPoint::dimension),
                values(first, ScalingReport::bound)));
        report.figures(List.of(new Figure("floor", "Error floor", DIMENSION, Axis.linear("error"), series)));
        List<String> header = new ArrayList<>(List.of("samples"));
        first.forEach(point -> header.add("d = " + point.dimension()));
        List<List<String>> rows = new ArrayList<>();
        byLength.forEach((name, curve) -> {
            List<String> row = new ArrayList<>(List.of(name));
            Arrays.stream(values(curve, point -> point.value() / bound(point)))
                    .forEach(ratio -> row.add(Numbers.fixed(ratio, 2)));
            rows.add(row);
        });
        report.table("Error ÷ (σ √d)", header, rows);
    }

    private static double bound(ScalingPoint point) {
        return point.noise() * Math.sqrt(point.dimension());
    }

    private static String family(ScalingPoint point) {
        return point.subject() + ", d = " + point.dimension();
    }

    private Map<String, List<ScalingPoint>> grouped(String measurement, Function<ScalingPoint, String> name) {
        return points.stream()
                .filter(point -> point.measurement().equals(measurement))
                .collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()));
    }

    private static List<Series> curves(
            Map<String, List<ScalingPoint>> groups,
            ToDoubleFunction<ScalingPoint> x,
            ToDoubleFunction<ScalingPoint> y) {
        List<Series> series = new ArrayList<>();
        groups.forEach((name, curve) -> series.add(Series.of(
                name, Style.LINE_AND_POINTS, Colours.category(series.size()), values(curve, x), values(curve, y))));
        return series;
    }

    private static double[] values(List<ScalingPoint> curve, ToDoubleFunction<ScalingPoint> value) {
        return curve.stream().mapToDouble(value).toArray();
    }
}
