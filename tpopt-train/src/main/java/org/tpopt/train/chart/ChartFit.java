package org.tpopt.train.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Table;
import org.tpopt.core.chart.Atlas;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.chart.ChartDetector;
import org.tpopt.core.chart.Sketch;
import org.tpopt.core.io.StorableDetector;
import org.tpopt.core.math.Octets;
import org.tpopt.train.common.FitJob;
import org.tpopt.train.common.Span;

/** The default method: finds the space to work in, covers the family with anchors, and grows the tree of charts. */
public final class ChartFit {
    static final Option<Integer> CHARTS = Option.integer(
                    "charts", "about how many charts a search can end in; 1 makes every direction global", 1, 20_000);
    static final Option<Integer> SAMPLES = Option.integer(
                    "samples", "noisy samples that are routed through the charts in training", 1000, 20_000_000)
            .withDefault(300_000);
    static final Option<Integer> DIMENSION = Option.integer("dimension", "embedding coordinates to report", 1, 64)
            .withDefault(2);

    /** The options of this method, which may be prefixed {@code default.}. */
    public static final List<Option<?>> OPTIONS = List.of(CHARTS, SAMPLES, DIMENSION);

    /** The share of the family's energy that the span may leave out. */
    private static final double SPAN_LOSS = 2e-4;

    private static final int MAX_RANK = 384;

    private ChartFit() {}

    public static StorableDetector fit(FitJob job) {
        Compute compute = job.compute();
        long seed = job.settings().seed();
        Options options = job.settings().options().scopedTo("default");
        Matrix signals = job.examples().signals();
        Plan plan = Plan.of(job.settings(), options, signals.rows(), signals.columns());

        Optional<Sketch> sketch = Optional.empty();
        Span span;
        Matrix examples;
        Anchors anchors;
        try (Progress.Task task = job.progress().start("Mapping the family", 3)) {
            span = Span.holding(signals, SPAN_LOSS, MAX_RANK, seed, compute);
            task.advance(1);
            if (job.settings().budget().isEmpty()) {
                sketch = Optional.of(SketchDesign.of(span, compute));
                signals = sketched(signals, sketch.get(), compute);
                span = Span.holding(signals, SPAN_LOSS, MAX_RANK, seed, compute);
            }
            examples = span.project(signals, compute);
            task.advance(1);
            anchors = Anchors.cover(examples, plan.spread(), seed, compute);
            task.advance(1);
        }
        Chart root = new ChartGrower(job, plan, examples, anchors).grow();
        Table table = coordinates(job.services().embed(examples, options.get(DIMENSION), seed))
                .join(job.examples().parameters())
                .select(anchors.representatives());
        double variance = plan.spread() * plan.spread();
        return new ChartDetector(
                new Atlas(sketch, span.basis(), root, variance, job.settings().noise() > 0 || Plan.t("lr",0)>0, table), compute);
    }

    private static Matrix sketched(Matrix signals, Sketch sketch, Compute compute) {
        Matrix coordinates = Matrix.zeros(signals.rows(), sketch.width());
        sketch.project(signals, 0, signals.rows(), coordinates.data(), Octets.of(compute));
        return coordinates;
    }

    private static Table coordinates(Matrix embedded) {
        List<String> names = new ArrayList<>();
        for (int i = 1; i <= embedded.columns(); i++) {
            names.add("coordinate" + i);
        }
        double[] values = new double[embedded.rows() * embedded.columns()];
        java.util.Arrays.setAll(values, i -> embedded.data()[i]);
        return new Table(names, embedded.rows(), values);
    }
}
