package org.tpopt.experiments.detection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.experiments.detection.Measurement.Row;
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

    private record Run(Entrant entrant, double noise, int budget, int seed) {}

    private final List<Entrant> entrants = new ArrayList<>();
    private final int trials;
    private final int focus;
    private final Data data;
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
        Entrant.Sweep sweep = Entrant.Sweep.read(root, Entrant.Sweep.DEFAULTS, true);
        trials = root.integer("trials", 10_000, 100, 10_000_000);
        focus = root.integer("focus", sweep.budgets().get(sweep.budgets().size() / 2), 0, 1024);
        Data.Request request = new Data.Request(root, variables, overrides, providers);
        for (Section table : root.tables("detectors")) {
            Entrant entrant = Entrant.read(table, sweep, overrides, providers);
            if (entrants.stream().anyMatch(other -> other.name().equals(entrant.name()))) {
                throw table.error(
                        "name", "two detectors are named '" + entrant.name() + "'. Give each its own 'name'.");
            }
            if (entrant.sweep().noise().contains(0.0) && !root.has("negatives")) {
                throw (table.has("noise") ? table : root)
                        .error(
                                "noise",
                                "with noise 0 there is nothing to tell the signals from. Add a table [negatives].");
            }
            entrant.checkProviders(providers, compute);
            entrants.add(entrant);
        }
        if (entrants.isEmpty()) {
            throw root.error("detectors", "the experiment has no detectors. Add a table [[detectors]] with a kind.");
        }
        pictures = new Pictures(root.tables("pictures"), entrants, overrides, providers);
        data = request.load(compute, progress);
        pictures.check(data);
    }

    @Override
    public void run(Cache cache, Report report, CsvWriter results) {
        List<Run> runs = new ArrayList<>();
        for (Entrant entrant : entrants) {
            for (double noise : entrant.sweep().noise()) {
                for (int budget : entrant.sweep().budgets()) {
                    entrant.sweep().seeds().forEach(seed -> runs.add(new Run(entrant, noise, budget, seed)));
                }
            }
        }
        // In this order, runs that share their trials and their rivals' candidates are neighbours.
        runs.sort(Comparator.comparingInt(Run::seed).thenComparingDouble(Run::noise));
        Workshop workshop = new Workshop(data, trials, providers, compute);
        List<Row> rows = new ArrayList<>();
        try (Progress.Task task = progress.start("Fitting and testing", runs.size())) {
            for (Run run : runs) {
                rows.add(new Row(run.entrant(), run.noise(), run.budget(), run.seed(), measure(run, workshop, cache)));
                task.advance(1);
            }
        }
        rows.sort(Comparator.<Row>comparingInt(row -> entrants.indexOf(row.entrant()))
                .thenComparingDouble(Row::noise)
                .thenComparingInt(Row::budget));
        new DetectionReport(entrants, rows, trials, focus).addTo(report, data);
        pictures.addTo(report, data, workshop, cache);
        write(rows, results);
    }

    private Measurement measure(Run run, Workshop workshop, Cache cache) {
        Recipe recipe = run.entrant().recipe();
        try {
            return cache.get(
                    recipe.kind().spelling(),
                    List.of(data.identity(), recipe, run.noise(), run.budget(), run.seed(), trials),
                    Measurement.class,
                    () -> workshop.measure(recipe, run.noise(), run.budget(), run.seed()));
        } catch (InputException e) {
            throw run.entrant()
                    .section()
                    .error(
                            "kind",
                            "'" + run.entrant().name() + "' at noise " + run.noise() + " and budget " + run.budget()
                                    + ": " + e.getMessage());
        }
    }

    private static void write(List<Row> rows, CsvWriter csv) {
        List<String> parameters = Measurement.parameterNames(rows);
        COLUMNS.forEach(csv::text);
        parameters.forEach(name -> csv.text("error_" + name));
        csv.endRow();
        for (Row row : rows) {
            Measurement result = row.result();
            csv.text(row.entrant().name())
                    .text(row.entrant().recipe().kind().spelling())
                    .verbatim(Numbers.plain(row.noise()))
                    .verbatim(row.budget() == Entrant.NO_BUDGET ? "" : Integer.toString(row.budget()))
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
