package org.tpopt.train.chart;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;
import org.tpopt.train.common.FitJob;
import org.tpopt.train.common.KMeans;

/** Grows the tree of charts from the root, layer by layer, on the noisy samples that really reach each chart. */
final class ChartGrower {
    /**
     * The samples from which a chart's directions are chosen: an eighth of those that reach it, within these bounds.
     * These and the sizes of k-means are round values, which trade sampling error against time.
     */
    private static final int LEAST_CHART_SAMPLE = 512;

    private static final int MOST_CHART_SAMPLE = 6000;
    private static final int SAMPLES_PER_CENTRE = 200;
    private static final int CENTRE_ITERATIONS = 15;

    private final Progress progress;
    private final TreeShape shape;
    private final Matrix signals;
    private final WeightedAnchors anchors;
    private final DirectionEstimator directions;
    private final MixtureFit mixtureFit;
    private final Compute compute;
    private final Arithmetic arithmetic;

    /**
     * What a chart inherits from its path.
     *
     * @param measured k x r: the directions so far
     * @param projections k x K: every anchor's noiseless measurements along them
     * @param left the multiplications that it may spend on moves and the read-out
     */
    private record PathState(Matrix measured, Matrix projections, long left, long seed) {
        /** The path to one of {@code branches} charts onward. */
        PathState branch(int index, int branches) {
            return new PathState(
                    measured,
                    projections,
                    left - Chart.moveCost(branches, projections.rows()),
                    Seeds.derive(seed, "branch", index));
        }
    }

    /** {@code signals} are the examples in the subspace. */
    ChartGrower(FitJob job, TreeShape shape, Matrix signals, WeightedAnchors anchors) {
        this.progress = job.progress();
        this.shape = shape;
        this.signals = signals;
        this.anchors = anchors;
        compute = job.compute();
        arithmetic = Arithmetic.of(compute);
        directions = new DirectionEstimator(job.services(), signals, shape.meanEmphasis());
        mixtureFit = new MixtureFit(anchors, shape, compute);
    }

    Chart grow(long seed) {
        try (Progress.Task task = progress.start("Growing charts", shape.samples())) {
            return grow(RoutedSamples.start(shape.samples(), signals, arithmetic), root(seed), shape.charts(), task);
        }
    }

    /** The same tree, with read-outs fitted afresh to its directions. */
    Chart refit(Chart tree, long seed) {
        return refit(tree, RoutedSamples.start(shape.samples(), signals, arithmetic), root(seed));
    }

    /** {@code quota} is about how many last charts this one may lead to. */
    private Chart grow(RoutedSamples before, PathState inherited, double quota, Progress.Task task) {
        SplittableRandom random = new SplittableRandom(inherited.seed());
        int width = shape.width(inherited.measured().rows(), quota, signals.columns());
        int size = Math.max(LEAST_CHART_SAMPLE, Math.min(MOST_CHART_SAMPLE, before.count() / 8));
        RoutedSamples sample = before.draw(before.importance(shape.noisy()), size, random);
        Matrix own = directions.choose(sample, inherited.measured(), width, random);

        PathState path = extend(inherited, own);
        RoutedSamples routed = before.measure(signals, own, shape.sigma(), random, arithmetic);
        float[] importance = routed.importance(shape.noisy());
        int measured = path.measured().rows();
        if (shape.ends(measured, signals.columns(), quota, routed.meanUnmeasured(importance))) {
            task.advance(routed.count());
            return mixtureFit.fit(own, path.projections().transpose(), routed, path.left(), random);
        }

        int branches = shape.branches(measured, width, quota, routed.count(), path.left());
        Matrix centres = centres(routed, importance, branches, random);
        int[] labels = KMeans.nearest(routed.measurements(), centres, compute);
        double[] mass = new double[centres.rows()];
        for (int i = 0; i < labels.length; i++) {
            mass[labels[i]] += importance[i];
        }
        double total = Arrays.stream(mass).sum();
        int[] used = Arrays.stream(labels).distinct().sorted().toArray();
        Chart[] next = new Chart[used.length];
        compute.forEach(used.length, i -> {
            double share = mass[used[i]] / total;
            next[i] = grow(routed.labelled(labels, used[i]), path.branch(i, used.length), quota * share, task);
        });
        Matrix points = centres.select(used);
        return new Chart(own, points, MixtureFit.nearnessOffsets(points, arithmetic), List.of(next), new int[0]);
    }

    private Chart refit(Chart chart, RoutedSamples before, PathState inherited) {
        if (before.count() == 0) {
            return chart;
        }
        SplittableRandom random = new SplittableRandom(inherited.seed());
        PathState path = extend(inherited, chart.directions());
        RoutedSamples routed = before.measure(signals, chart.directions(), shape.sigma(), random, arithmetic);
        if (chart.isLast()) {
            return mixtureFit.fit(chart.directions(), path.projections().transpose(), routed, path.left(), random);
        }
        int[] labels = KMeans.nearest(routed.measurements(), chart.points(), compute);
        Chart[] next = new Chart[chart.next().size()];
        compute.forEach(
                next.length,
                i -> next[i] = refit(chart.next().get(i), routed.labelled(labels, i), path.branch(i, next.length)));
        return new Chart(chart.directions(), chart.points(), chart.offsets(), List.of(next), chart.anchors());
    }

    private Matrix centres(RoutedSamples routed, float[] importance, int count, SplittableRandom random) {
        int size = Math.min(SAMPLES_PER_CENTRE * count, routed.count());
        float[] ones = new float[size];
        Arrays.fill(ones, 1);
        Matrix sample = routed.draw(importance, size, random).measurements();
        return KMeans.fit(sample, ones, count, CENTRE_ITERATIONS, random, compute)
                .centres();
    }

    private PathState root(long seed) {
        return new PathState(
                Matrix.zeros(0, signals.columns()),
                Matrix.zeros(0, anchors.signals().rows()),
                shape.allowance(),
                seed);
    }

    private PathState extend(PathState path, Matrix own) {
        Matrix projections = compute.multiplyTransposed(anchors.signals(), own).transpose();
        return new PathState(
                Orthonormal.stack(path.measured(), own),
                Orthonormal.stack(path.projections(), projections),
                path.left(),
                path.seed());
    }
}
