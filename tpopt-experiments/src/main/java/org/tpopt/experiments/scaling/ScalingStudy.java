package org.tpopt.experiments.scaling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.tpopt.analytic.Family;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.experiments.file.Cache;
import org.tpopt.experiments.file.Section;
import org.tpopt.experiments.file.Study;
import org.tpopt.report.CsvWriter;
import org.tpopt.report.Numbers;
import org.tpopt.report.Report;

/** The paper's theory, measured on families with a formula. */
public final class ScalingStudy implements Study {
    public static final List<String> KEYS = List.of("seed", "dimensions", "basin", "floor", "cost");

    /** The starts that cover a torus of 8 dimensions number 43 million. */
    private static final int MAX_DIMENSION = 8;

    private record CachedTask(String kind, List<?> inputs, Supplier<ScalingPoint[]> work) {}

    private final List<CachedTask> tasks = new ArrayList<>();
    private final Theorem.Basin basin;
    private final CostComparison.CostSettings cost;
    private final Progress progress;

    public ScalingStudy(Section root, Compute compute, Progress progress) {
        this.progress = progress;
        int seed = root.integer("seed", 1, 0, Integer.MAX_VALUE);
        List<Integer> dimensions = root.integers("dimensions", List.of(1, 2, 3, 4, 5, 6), 1, MAX_DIMENSION).stream()
                .sorted()
                .toList();
        basin = Theorem.Basin.read(root.tableOrEmpty("basin"));
        Theorem.Floor floor = Theorem.Floor.read(root.tableOrEmpty("floor"));
        cost = CostComparison.CostSettings.read(root.tableOrEmpty("cost"), dimensions.get(dimensions.size() - 1));
        Theorem theorem = new Theorem(seed, compute);
        for (Family family : Theorem.families()) {
            String name = family.getClass().getSimpleName() + family.dimension();
            tasks.add(new CachedTask("basin", List.of(name, basin, seed), () -> theorem.basin(family, basin)));
        }
        dimensions.forEach(
                d -> tasks.add(new CachedTask("floor", List.of(d, floor, seed), () -> theorem.floor(d, floor))));
        dimensions.forEach(d -> tasks.add(new CachedTask(
                "cost", List.of(d, cost, seed), () -> new CostComparison(d, cost, seed, compute).run())));
    }

    @Override
    public void run(Cache cache, Report report, CsvWriter results) {
        List<ScalingPoint> points = new ArrayList<>();
        try (Progress.Task task = progress.start("Measuring", tasks.size())) {
            for (CachedTask cached : tasks) {
                points.addAll(List.of(cache.get(cached.kind(), cached.inputs(), ScalingPoint[].class, cached.work())));
                task.advance(1);
            }
        }
        new ScalingReport(points, basin, cost).addTo(report);
        results.header(List.of(
                "measurement", "subject", "dimension", "length", "noise", "setting", "value", "error", "status"));
        for (ScalingPoint point : points) {
            int digits = point.measurement().equals("cost") ? 17 : 7;
            results.text(point.measurement())
                    .text(point.subject())
                    .index(point.dimension())
                    .index(point.length())
                    .verbatim(Numbers.plain(point.noise()))
                    .verbatim(Numbers.plain(point.setting()))
                    .verbatim(Numbers.significant(point.value(), digits))
                    .verbatim(Numbers.plain(point.error()))
                    .text(point.computed() ? "computed" : "run")
                    .endRow();
        }
    }
}
