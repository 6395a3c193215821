package org.tpopt.train.chart;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.tpopt.core.chart.Score;
import org.tpopt.core.detect.Sketch;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;
import org.tpopt.train.common.FitJob;
import org.tpopt.train.common.PrincipalSubspace;

/** The default method: finds the space to work in, covers the family with anchors, and grows the tree of charts. */
public final class ChartFit {
    static final Option<Integer> CHARTS = Option.integer(
            "charts", "about how many charts a search can end in; 1 makes every direction global", 1, 20_000);
    static final Option<Integer> SAMPLES =
            Option.integer("samples", "noisy samples that are routed through the charts in training", 1000, 20_000_000);
    static final Option<Integer> EPOCHS = Option.integer(
                    "epochs", "rounds of training the directions on the AUC, with noise and a budget", 0, 1000)
            .withDefault(2);
    static final Option<Integer> DIMENSION = Option.integer("dimension", "embedding coordinates to report", 1, 64)
            .withDefault(2);

    /** The options of this method, which may be prefixed {@code default.}. */
    public static final List<Option<?>> OPTIONS = List.of(CHARTS, SAMPLES, EPOCHS, DIMENSION);

    /**
     * The share of the family's energy that the subspace may leave out, and its greatest rank. Both are round values,
     * which trade the match of recovered signals against the time of a fit.
     */
    private static final double SPAN_LOSS = 2e-4;

    private static final int MAX_RANK = 288;

    private ChartFit() {}

    public static Atlas fit(FitJob job) {
        Compute compute = job.compute();
        long seed = job.settings().seed();
        Options options = job.settings().options().scopedTo("default");
        Matrix signals = job.examples().signals();

        Optional<Sketch> sketch = Optional.empty();
        PrincipalSubspace subspace;
        Matrix examples;
        WeightedAnchors anchors;
        try (Progress.Task task = job.progress().start("Mapping the family", 3)) {
            subspace = PrincipalSubspace.holding(signals, SPAN_LOSS, MAX_RANK, seed, compute);
            task.advance(1);
            if (job.settings().budget().isEmpty()) {
                sketch = Optional.of(SketchDesign.of(subspace, compute));
                signals = sketch.get().project(signals, Arithmetic.of(compute));
                subspace = PrincipalSubspace.holding(signals, SPAN_LOSS, MAX_RANK, seed, compute);
            }
            examples = subspace.project(signals, compute);
            task.advance(1);
            anchors = WeightedAnchors.cover(examples, job.settings(), compute);
            task.advance(1);
        }
        TreeShape shape = TreeShape.of(job, options, anchors.signals().rows());
        Chart root = tree(job, shape, examples, anchors);
        Table table = coordinates(job.services().embed(examples, options.get(DIMENSION), seed))
                .join(job.examples().parameters())
                .select(anchors.representatives());
        double variance = shape.sigma() * shape.sigma();
        Score score =
                !shape.noisy() ? Score.CORRELATION : sketch.isPresent() ? Score.SKETCH_LIKELIHOOD : Score.LIKELIHOOD;
        return new Atlas(sketch, subspace.basis(), root, variance, score, table);
    }

    private static Chart tree(FitJob job, TreeShape shape, Matrix examples, WeightedAnchors anchors) {
        long seed = job.settings().seed();
        ChartGrower grower = new ChartGrower(job, shape, examples, anchors);
        Chart root = grower.grow(Seeds.derive(seed, "growth", 0));
        try (Progress.Task task = job.progress().start("Training", 2L * shape.epochs())) {
            for (int epoch = 0; epoch < shape.epochs(); epoch++) {
                long training = Seeds.derive(seed, "training", epoch);
                root = DirectionTraining.train(root, examples, shape.sigma(), shape.samples(), training, job.compute());
                task.advance(1);
                root = grower.refit(root, Seeds.derive(seed, "refit", epoch));
                task.advance(1);
            }
        }
        return root;
    }

    private static Table coordinates(Matrix embedded) {
        List<String> names = new ArrayList<>();
        for (int i = 1; i <= embedded.columns(); i++) {
            names.add("coordinate" + i);
        }
        double[] values = new double[embedded.rows() * embedded.columns()];
        Arrays.setAll(values, i -> embedded.data()[i]);
        return new Table(names, embedded.rows(), values);
    }
}
