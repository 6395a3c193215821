package org.tpopt.train.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.core.chart.Chart;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;
import org.tpopt.train.common.FitJob;
import org.tpopt.train.common.KMeans;

/**
 * Grows the tree of charts from the root, layer by layer, on the noisy samples that really reach each chart. Samples
 * that still look like noise count for most, since only they can be missed.
 */
final class ChartGrower {
    private final FitJob job;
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
     * @param quota about how many last charts it may lead to
     * @param left the multiplications that it may spend on moves and the read-out
     */
    private record Place(Matrix measured, Matrix seen, double quota, long left, long seed) {}

    ChartGrower(FitJob job, Plan plan, Matrix signals, Anchors anchors) {
        this.job = job;
        this.plan = plan;
        this.signals = signals;
        this.anchors = anchors;
        compute = job.compute();
        arithmetic = Arithmetic.of(compute);
        directions = new Directions(job.services(), signals);
        readOut = new ReadOut(anchors, plan.spread(), compute);
    }

    Chart grow() {
        Place root = new Place(
                Matrix.zeros(0, signals.columns()),
                Matrix.zeros(0, anchors.signals().rows()),
                plan.charts(),
                plan.allowance(),
                Seeds.derive(job.settings().seed(), "charts", 0));
        try (Progress.Task task = job.progress().start("Growing charts", plan.samples())) {
            return grow(Arrivals.start(plan.samples(), signals.rows()), root, task);
        }
    }

    private Chart grow(Arrivals before, Place place, Progress.Task task) {
        SplittableRandom random = new SplittableRandom(place.seed());
        int rank = signals.columns();
        int width = plan.width(place.measured().rows(), place.quota(), rank);
        int sampleSize = (int) Math.max(Plan.t("ns",384), Math.min(6000, before.count() / 8));
        Matrix own = directions.choose(
                before.select(Arrivals.draw(importance(before), sampleSize, random)), place.measured(), width, random);
        Matrix measured = Directions.stack(place.measured(), own);
        Matrix seen = Directions.stack(
                place.seen(), compute.multiplyTransposed(anchors.signals(), own).transpose());
        Arrivals arrivals = before.measure(signals, own, plan.spread(), random, arithmetic);
        float[] importance = importance(arrivals);
        int known = measured.rows();

        double unmeasured = unmeasured(arrivals, importance);
        boolean last = known == rank || (plan.budget() > 0 ? known == plan.budget() : unmeasured < Plan.t("stop", 0.02) || known >= Plan.t("maxk",96));
        if (last) {
            task.advance(arrivals.count());
            float[] mixed = importance.clone();
            for (int i = 0; i < mixed.length; i++) mixed[i] = (float) Math.sqrt(mixed[i]);
            Matrix sample = arrivals.measurements().select(Arrivals.draw(mixed, (int) Math.min(Plan.t("nl",256), arrivals.count()), random));
            return readOut.fit(own, seen.transpose(), sample, plan.readOutPoints(known, place.left()), random);
        }

        double layers = plan.budget() > 0 ? Math.max(1, plan.layers(known - width, place.quota()) - 1) : Math.max(1, Math.log(unmeasured / Plan.t("stop", 0.02)) / Plan.t("decay", 1.2));
        int branches = (int) Math.max(1, Math.min(Math.min(Math.round(Math.pow(place.quota(), 1 / layers)), arrivals.count() / 32), Math.min(64, place.left() / 4 / Chart.moveCost(1, known))));
        Matrix sample = arrivals.measurements().select(Arrivals.draw(importance, Math.min(200 * branches, arrivals.count()), random));
        float[] ones = new float[sample.rows()];
        Arrays.fill(ones, 1);
        Matrix centres = KMeans.fit(sample, ones, branches, 15, random, compute).centres();
        int[] labels = KMeans.nearest(arrivals.measurements(), centres, compute);
        int[] used = Arrays.stream(labels).distinct().sorted().toArray();
        double[] mass = new double[centres.rows()];
        for (int i = 0; i < labels.length; i++) {
            mass[labels[i]] += importance[i];
        }
        double power = Plan.t("pow", 1);
        double total = Arrays.stream(mass).map(m -> Math.pow(m, power)).sum();
        Chart[] next = new Chart[used.length];
        compute.forEach(used.length, child -> {
            int[] members = IntStream.range(0, labels.length).filter(i -> labels[i] == used[child]).toArray();
            Place onward = new Place(measured, seen, place.quota() * Math.pow(mass[used[child]], power) / total,
                    place.left() - Chart.moveCost(used.length, known), Seeds.derive(place.seed(), "child", child));
            next[child] = grow(arrivals.select(members), onward, task);
        });
        Matrix points = centres.select(used);
        return new Chart(own, points, nearnessOffsets(points, arithmetic), List.of(next), new int[0]);
    }

    private double unmeasured(Arrivals arrivals, float[] importance) {
        double sum = 0, total = 0;
        int rank = signals.columns();
        for (int i = 0; i < importance.length; i++) {
            int at = arrivals.examples()[i] * rank;
            sum += importance[i] * (arithmetic.dot(signals.data(), at, signals.data(), at, rank) - arrivals.measuredEnergy()[i]);
            total += importance[i];
        }
        return sum / total;
    }

    private float[] importance(Arrivals arrivals) {
        float[] weights = new float[arrivals.count()];
        double floor = job.settings().noise()==0 ? 100 : Plan.t("floor", plan.budget()==0?0.3:0.02), c = Plan.t("ec", 2), s = Plan.t("es", 1.5);
        for (int i = 0; i < weights.length; i++) {
            weights[i] = (float) (floor + 1 / (1 + StrictMath.exp((arrivals.evidence()[i] - c)/s)));
        }
        return weights;
    }

    /** The offsets -|p|^2 / 2, with which the closest point is the nearest. */
    static float[] nearnessOffsets(Matrix points, Arithmetic arithmetic) {
        int width = points.columns();
        float[] offsets = new float[points.rows()];
        for (int i = 0; i < offsets.length; i++) {
            offsets[i] = -arithmetic.dot(points.data(), i * width, points.data(), i * width, width) / 2;
        }
        return offsets;
    }
}
