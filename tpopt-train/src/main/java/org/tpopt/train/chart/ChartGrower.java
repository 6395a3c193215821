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
    /** The samples from which a chart's directions are chosen: an eighth of those that arrive, within these bounds. */
    private static final int LEAST_CHART_SAMPLE = 512;

    private static final int MOST_CHART_SAMPLE = 6000;
    private static final int SAMPLES_PER_CENTRE = 200;
    private static final int CENTRE_ITERATIONS = 15;

    private final Progress progress;
    private final Plan plan;
    private final Matrix signals;
    private final Anchors anchors;
    private final Directions directions;
    private final ReadOut readOut;
    private final Compute compute;
    private final Arithmetic arithmetic;

    /**
     * What a chart inherits from its path.
     *
     * @param measured k x r: the directions so far
     * @param seen k x K: every anchor's noiseless measurements along them
     * @param left the multiplications that it may spend on moves and the read-out
     */
    private record Path(Matrix measured, Matrix seen, long left, long seed) {
        /** The path to one of {@code branches} charts onward. */
        Path branch(int index, int branches) {
            return new Path(
                    measured, seen, left - Chart.moveCost(branches, seen.rows()), Seeds.derive(seed, "branch", index));
        }
    }

    /** {@code signals} are the examples in the span. */
    ChartGrower(FitJob job, Plan plan, Matrix signals, Anchors anchors) {
        this.progress = job.progress();
        this.plan = plan;
        this.signals = signals;
        this.anchors = anchors;
        compute = job.compute();
        arithmetic = Arithmetic.of(compute);
        directions = new Directions(job.services(), signals, plan.meanEmphasis());
        readOut = new ReadOut(anchors, plan, compute);
    }

    Chart grow(long seed) {
        try (Progress.Task task = progress.start("Growing charts", plan.samples())) {
            return grow(Arrivals.start(plan.samples(), signals, arithmetic), root(seed), plan.charts(), task);
        }
    }

    /** The same tree, with read-outs fitted afresh to its directions. */
    Chart refit(Chart tree, long seed) {
        return refit(tree, Arrivals.start(plan.samples(), signals, arithmetic), root(seed));
    }

    /** {@code quota} is about how many last charts this one may lead to. */
    private Chart grow(Arrivals before, Path inherited, double quota, Progress.Task task) {
        SplittableRandom random = new SplittableRandom(inherited.seed());
        int width = plan.width(inherited.measured().rows(), quota, signals.columns());
        int size = Math.max(LEAST_CHART_SAMPLE, Math.min(MOST_CHART_SAMPLE, before.count() / 8));
        Arrivals sample = before.draw(before.importance(plan.noisy()), size, random);
        Matrix own = directions.choose(sample, inherited.measured(), width, random);

        Path path = extend(inherited, own);
        Arrivals arrivals = before.measure(signals, own, plan.spread(), random, arithmetic);
        float[] importance = arrivals.importance(plan.noisy());
        int measured = path.measured().rows();
        if (plan.ends(measured, signals.columns(), quota, arrivals.meanUnmeasured(importance))) {
            task.advance(arrivals.count());
            return readOut.fit(own, path.seen().transpose(), arrivals, path.left(), random);
        }

        int branches = plan.branches(measured, width, quota, arrivals.count(), path.left());
        Matrix centres = centres(arrivals, importance, branches, random);
        int[] labels = KMeans.nearest(arrivals.measurements(), centres, compute);
        double[] mass = new double[centres.rows()];
        for (int i = 0; i < labels.length; i++) {
            mass[labels[i]] += importance[i];
        }
        double total = Arrays.stream(mass).sum();
        int[] used = Arrays.stream(labels).distinct().sorted().toArray();
        Chart[] next = new Chart[used.length];
        compute.forEach(used.length, i -> {
            double share = mass[used[i]] / total;
            next[i] = grow(arrivals.labelled(labels, used[i]), path.branch(i, used.length), quota * share, task);
        });
        Matrix points = centres.select(used);
        return new Chart(own, points, ReadOut.nearnessOffsets(points, arithmetic), List.of(next), new int[0]);
    }

    private Chart refit(Chart chart, Arrivals before, Path inherited) {
        if (before.count() == 0) {
            return chart;
        }
        SplittableRandom random = new SplittableRandom(inherited.seed());
        Path path = extend(inherited, chart.directions());
        Arrivals arrivals = before.measure(signals, chart.directions(), plan.spread(), random, arithmetic);
        if (chart.isLast()) {
            return readOut.fit(chart.directions(), path.seen().transpose(), arrivals, path.left(), random);
        }
        int[] labels = KMeans.nearest(arrivals.measurements(), chart.points(), compute);
        Chart[] next = new Chart[chart.next().size()];
        compute.forEach(
                next.length,
                i -> next[i] = refit(chart.next().get(i), arrivals.labelled(labels, i), path.branch(i, next.length)));
        return new Chart(chart.directions(), chart.points(), chart.offsets(), List.of(next), chart.anchors());
    }

    private Matrix centres(Arrivals arrivals, float[] importance, int count, SplittableRandom random) {
        int size = Math.min(SAMPLES_PER_CENTRE * count, arrivals.count());
        float[] ones = new float[size];
        Arrays.fill(ones, 1);
        Matrix sample = arrivals.draw(importance, size, random).measurements();
        return KMeans.fit(sample, ones, count, CENTRE_ITERATIONS, random, compute)
                .centres();
    }

    private Path root(long seed) {
        return new Path(
                Matrix.zeros(0, signals.columns()),
                Matrix.zeros(0, anchors.signals().rows()),
                plan.allowance(),
                seed);
    }

    private Path extend(Path path, Matrix own) {
        Matrix seen = compute.multiplyTransposed(anchors.signals(), own).transpose();
        return new Path(
                Orthonormal.stack(path.measured(), own),
                Orthonormal.stack(path.seen(), seen),
                path.left(),
                path.seed());
    }
}
