package org.tpopt.experiments.detection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.experiments.detection.DetectorMetrics.ResultRow;
import org.tpopt.experiments.file.Cache;
import org.tpopt.experiments.file.Section;
import org.tpopt.experiments.file.Study;
import org.tpopt.experiments.file.Variables;
import org.tpopt.report.CsvWriter;
import org.tpopt.report.Numbers;
import org.tpopt.report.Report;

/** Fits and tests each detector at each noise level, budget and seed. */
public final class DetectionStudy implements Study {
    public static final List<String> KEYS = List.of(
            "noise",
            "budgets",
            "seeds",
            "trials",
            "holdout",
            "focus",
            "examples",
            "signals",
            "negatives",
            "training-negatives",
            "detectors",
            "pictures");

    private static final List<String> COLUMNS = List.of(
            "detector",
            "kind",
            "noise",
            "budget",
            "seed",
            "inner_products",
            "multiplications",
            "auc",
            "detection_at_0.1",
            "detection_at_0.01",
            "detection_at_0.001",
            "match");

    private record SweepPoint(DetectorEntry entry, double noise, int budget, int seed) {}

    private final List<DetectorEntry> entries = new ArrayList<>();
    private final int trials;
    private final int focus;
    private final StudyData data;
    private final Pictures pictures;
    private final Providers providers;
    private final Compute compute;
    private final Progress progress;

    public DetectionStudy(
            Section root,
            Variables variables,
            Options overrides,
            Providers providers,
            Compute compute,
            Progress progress) {
        this.providers = providers;
        this.compute = compute;
        this.progress = progress;
        DetectorEntry.Sweep sweep = DetectorEntry.Sweep.read(root, DetectorEntry.Sweep.DEFAULTS, true);
        trials = root.integer("trials", 10_000, 100, 10_000_000);
        focus = root.integer("focus", sweep.budgets().get(sweep.budgets().size() / 2), 0, 1024);
        StudyData.DataLoader loader = new StudyData.DataLoader(root, variables, overrides, providers);
        for (Section table : root.tables("detectors")) {
            DetectorEntry entry = DetectorEntry.read(table, sweep, overrides, providers);
            if (entries.stream().anyMatch(other -> other.name().equals(entry.name()))) {
                throw table.error("name", "two detectors are named '" + entry.name() + "'. Give each its own 'name'.");
            }
            if (entry.sweep().noise().contains(0.0) && !root.has("negatives")) {
                throw (table.has("noise") ? table : root)
                        .error(
                                "noise",
                                "with noise 0 there is nothing to tell the signals from. Add a table [negatives].");
            }
            entry.checkProviders(providers, compute);
            entries.add(entry);
        }
        if (entries.isEmpty()) {
            throw root.error("detectors", "the experiment has no detectors. Add a table [[detectors]] with a kind.");
        }
        pictures = new Pictures(root.tables("pictures"), entries, overrides, providers);
        data = loader.load(compute, progress);
        pictures.check(data);
    }

    @Override
    public void run(Cache cache, Report report, CsvWriter results) {
        List<SweepPoint> runs = new ArrayList<>();
        for (DetectorEntry entry : entries) {
            for (double noise : entry.sweep().noise()) {
                for (int budget : entry.sweep().budgets()) {
                    entry.sweep().seeds().forEach(seed -> runs.add(new SweepPoint(entry, noise, budget, seed)));
                }
            }
        }
        // In this order, runs that share their trials and their rivals' candidates are neighbours.
        runs.sort(Comparator.comparingInt(SweepPoint::seed).thenComparingDouble(SweepPoint::noise));
        DetectorEvaluator evaluator = new DetectorEvaluator(data, trials, providers, compute);
        List<ResultRow> rows = new ArrayList<>();
        try (Progress.Task task = progress.start("Fitting and testing", runs.size())) {
            for (SweepPoint run : runs) {
                rows.add(new ResultRow(
                        run.entry(), run.noise(), run.budget(), run.seed(), measure(run, evaluator, cache)));
                task.advance(1);
            }
        }
        rows.sort(Comparator.<ResultRow>comparingInt(row -> entries.indexOf(row.entry()))
                .thenComparingDouble(ResultRow::noise)
                .thenComparingInt(ResultRow::budget));
        new DetectionReport(entries, rows, trials, focus).addTo(report, data);
        pictures.addTo(report, data, evaluator, cache);
        write(rows, results);
    }

    private DetectorMetrics measure(SweepPoint run, DetectorEvaluator evaluator, Cache cache) {
        DetectorSpec spec = run.entry().spec();
        try {
            return cache.get(
                    spec.kind().spelling(),
                    List.of(data.identity(), spec, run.noise(), run.budget(), run.seed(), trials),
                    DetectorMetrics.class,
                    () -> evaluator.measure(spec, run.noise(), run.budget(), run.seed()));
        } catch (InputException e) {
            throw run.entry()
                    .section()
                    .error(
                            "kind",
                            "'" + run.entry().name() + "' at noise " + run.noise() + " and budget " + run.budget()
                                    + ": " + e.getMessage());
        }
    }

    private static void write(List<ResultRow> rows, CsvWriter csv) {
        List<String> parameters = DetectorMetrics.parameterNames(rows);
        COLUMNS.forEach(csv::text);
        parameters.forEach(name -> csv.text("error_" + name));
        csv.endRow();
        for (ResultRow row : rows) {
            DetectorMetrics result = row.result();
            csv.text(row.entry().name())
                    .text(row.entry().spec().kind().spelling())
                    .verbatim(Numbers.plain(row.noise()))
                    .verbatim(row.budget() == DetectorEntry.NO_BUDGET ? "" : Integer.toString(row.budget()))
                    .index(row.seed())
                    .index(result.innerProducts())
                    .index(result.multiplications());
            List<Double> values = new ArrayList<>(List.of(
                    result.auc(), result.detectionAt(1), result.detectionAt(2), result.detectionAt(3), result.match()));
            parameters.forEach(name -> values.add(result.parameterErrors().getOrDefault(name, Double.NaN)));
            values.forEach(value -> csv.verbatim(Numbers.plain(value)));
            csv.endRow();
        }
    }
}
