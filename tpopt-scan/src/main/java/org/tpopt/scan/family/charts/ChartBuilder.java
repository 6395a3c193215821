package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Table;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.TemplateFamily;

/**
 * Halves a group of examples until one amplitude and a linear phase describe it, and makes each such group a chart.
 *
 * @param keepMatch nearly every example of a chart matches its own point in it this well
 * @param anchorMatch a template at the corner of a lattice's square still matches an anchor about this well
 */
public record ChartBuilder(SpectralExamples examples, ChartServices services, double keepMatch, double anchorMatch) {
    /** Fewer examples would not determine four derivatives, or show where a chart ends. */
    private static final int FEWEST_IN_CHART = 16;

    /** The fewest examples that charts are fitted to. */
    public static final int LEAST_EXAMPLES = 2 * FEWEST_IN_CHART;

    /** More cost the square of their number in finding neighbours, and add little. */
    private static final int MOST_LATTICE_EXAMPLES = 600;

    /** The examples that a chart keeps, for their parameters. They are most of a model's file. */
    private static final int SAMPLES = 128;

    /** One example in this many is held out, to test the charts on. */
    private static final int HELD_OUT_STRIDE = 10;

    /** About the most that are: enough to show a worst 1%. */
    private static final int MOST_HELD_OUT = 2000;

    /**
     * Cycles at the top of the band by which the leads of a chart's examples may differ, which keeps its filters short.
     */
    private static final double SPREAD_CYCLES = 220;

    /** The share of the squared SNR in the screening band. The rest is spread thinly over twice as many frequencies. */
    private static final double SCREENED_SHARE = 0.88;

    /**
     * The weight of the whole band's metric in placing anchors. Without it, a descent may start too far out to arrive:
     * 4% of loud neutron-star signals ended under a match of 0.97. A weight of 1 gained nothing more.
     */
    private static final double WHOLE_BAND_WEIGHT = 0.4;

    /** An example with this mismatch is reported as lost: a quarter of such signals would be missed. */
    private static final double LOST_MISMATCH = 0.1;

    /**
     * A model, with its test on the examples that were held out.
     *
     * @param covered the share of those that it matches to 0.97
     * @param lost the examples that it was fitted to, and matches to less than 0.9
     * @param report those in words
     */
    public record TestedModel(ChartFamily model, double covered, long lost, String report) {}

    public TestedModel build(FamilyBasics basics, Progress progress) {
        int count = examples.count();
        if (count < LEAST_EXAMPLES) {
            throw new InputException(examples.origin() + " holds " + count + " examples, but charts need at least "
                    + LEAST_EXAMPLES + ". Give more; some thousands are usual.");
        }
        int stride = Math.max(HELD_OUT_STRIDE, count / MOST_HELD_OUT);
        int[] heldOut = IntStream.range(0, count)
                .filter(row -> row % stride == stride - 1)
                .toArray();
        int[] fitted = IntStream.range(0, count)
                .filter(row -> row % stride != stride - 1)
                .toArray();
        Table parameters = examples.parameters();
        int[] logarithmic = IntStream.range(0, parameters.names().size())
                .map(p -> IntStream.range(0, count).allMatch(row -> parameters.get(row, p) > 0) ? 1 : 0)
                .toArray();
        List<ExampleGroup> groups = groups(fitted, progress);
        PhaseChart[] charts = new PhaseChart[groups.size()];
        try (Progress.Task task = progress.start("Placing anchors", charts.length)) {
            services.compute().forEach(charts.length, i -> {
                charts[i] = chart(groups.get(i), logarithmic, Seeds.stream(ChartServices.SEED, "anchors", i));
                task.advance(1);
            });
        }
        List<PhaseChart> pieces = Stream.of(charts)
                .flatMap(chart ->
                        ChartCutter.cut(
                                chart,
                                examples.grid(),
                                SPREAD_CYCLES / examples.band().high())
                                .stream())
                .sorted(Comparator.comparingDouble(chart -> examples.grid().leads(chart.phase(), 0)[0]))
                .toList();
        ChartSet set = new ChartSet(examples.grid(), pieces, parameters.names(), logarithmic);
        Coverage coverage = Coverage.of(set, examples, heldOut, services.compute(), progress);
        String covered = String.format(
                Locale.ROOT,
                "%.1f%% of %,d held-out examples are matched to %s. The median match is %.3f and the worst 1%% have"
                        + " %.3f or less; with the anchors alone, %.3f and %.3f.",
                100 * coverage.shareMatchedTo(TemplateFamily.USUAL_MATCH),
                heldOut.length,
                TemplateFamily.USUAL_MATCH,
                Quantiles.of(coverage.descended(), 0.5),
                Quantiles.of(coverage.descended(), 0.01),
                Quantiles.of(coverage.anchored(), 0.5),
                Quantiles.of(coverage.anchored(), 0.01));
        covered += set.harmonicCount() == 0 ? "" : " That is of the dominant harmonic.";
        // A few odd examples hide in a group's quantile, and are seldom among those held out.
        long lost = groups.stream()
                .flatMapToDouble(group -> Arrays.stream(group.mismatches()))
                .filter(mismatch -> mismatch > LOST_MISMATCH)
                .count();
        covered += lost == 0
                ? ""
                : String.format(Locale.ROOT, " Examples too unlike the rest to be matched to 0.9: %,d.", lost);
        FamilyBasics tested = basics.withFact(TemplateFamily.COVERS, TemplateFamily.ranges(parameters))
                .withFact(TemplateFamily.HELD_OUT, covered);
        return new TestedModel(
                new ChartFamily(tested, set), coverage.shareMatchedTo(TemplateFamily.USUAL_MATCH), lost, covered);
    }

    /** Works through the tree a level at a time, so that the threads share each level. */
    private List<ExampleGroup> groups(int[] all, Progress progress) {
        List<ExampleGroup> finished = new ArrayList<>();
        try (Progress.Task task = progress.start("Embedding groups", all.length)) {
            for (List<int[]> level = List.of(all); !level.isEmpty(); ) {
                List<int[]> parents = level;
                @Nullable ExampleGroup[] groups = new ExampleGroup[parents.size()];
                double[] @Nullable [] keys = new double[parents.size()][];
                services.compute().forEach(groups.length, i -> {
                    int[] rows = parents.get(i);
                    keys[i] = rows.length < 2 * FEWEST_IN_CHART ? null : spreadLeads(rows);
                    if (keys[i] == null) {
                        groups[i] = new ExampleGroup(examples, rows, services);
                        keys[i] = rows.length < 2 * FEWEST_IN_CHART ? null : misfit(groups[i], rows);
                    }
                });
                level = new ArrayList<>();
                for (int i = 0; i < groups.length; i++) {
                    if (keys[i] == null) {
                        finished.add(Objects.requireNonNull(groups[i]));
                        task.advance(parents.get(i).length);
                    } else {
                        level.addAll(halves(parents.get(i), keys[i]));
                    }
                }
            }
        }
        return finished;
    }

    /** Each example's lead at the bottom of the band, if those are too far apart for one chart; else null. */
    private double @Nullable [] spreadLeads(int[] rows) {
        double[] leads = Arrays.stream(rows)
                .mapToDouble(row -> examples.grid().leads(examples.phases().row(row), 0)[0])
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(leads).summaryStatistics();
        return range.getMax() - range.getMin() > SPREAD_CYCLES / examples.band().high() ? leads : null;
    }

    /**
     * What to split a group by, if it matches its examples too poorly: their amplitudes' shape or their phases'. Else
     * null.
     */
    private double @Nullable [] misfit(ExampleGroup group, int[] rows) {
        double mismatch = Quantiles.of(group.mismatches(), 0.98);
        if (mismatch <= 1 - keepMatch) {
            return null;
        }
        Matrix along = group.coordinates;
        if (Quantiles.of(group.amplitudeMismatches(), 0.98) > mismatch / 2) {
            Matrix shapes = examples.amplitudes().select(rows);
            for (int i = 0; i < shapes.data().length; i++) {
                shapes.data()[i] *= (float) Math.sqrt(examples.weights()[i % shapes.columns()]);
            }
            along = services.embed(shapes, 1);
        }
        Matrix key = along;
        return IntStream.range(0, rows.length).mapToDouble(i -> key.get(i, 0)).toArray();
    }

    /** Cuts at the middle of the key's range, or as near it as leaves each half enough examples. */
    private static List<int[]> halves(int[] rows, double[] key) {
        int[] order = IntStream.range(0, rows.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> key[i]))
                .mapToInt(i -> i)
                .toArray();
        double[] sorted = Arrays.stream(order).mapToDouble(i -> key[i]).toArray();
        int middle = Quantiles.firstFrom(sorted, (sorted[0] + sorted[rows.length - 1]) / 2);
        int cut = Math.max(FEWEST_IN_CHART, Math.min(rows.length - FEWEST_IN_CHART, middle));
        int[] arranged = Arrays.stream(order).map(i -> rows[i]).toArray();
        return List.of(Arrays.copyOf(arranged, cut), Arrays.copyOfRange(arranged, cut, rows.length));
    }

    private PhaseChart chart(ExampleGroup group, int[] logarithmic, SplittableRandom random) {
        double[] powers = examples.powers(group.amplitude, Double.POSITIVE_INFINITY);
        double top = examples.grid().hertz()[Math.max(3, Quantiles.index(powers, SCREENED_SHARE))];
        PhaseMetric screen = new PhaseMetric(examples.grid(), examples.powers(group.amplitude, top));
        PhaseMetric whole = new PhaseMetric(examples.grid(), powers);
        double[][] metric = screen.gram(group.jacobian);
        double[][] wholeMetric = whole.gram(group.jacobian);
        for (int j = 0; j < metric.length; j++) {
            for (int i = 0; i < metric.length; i++) {
                metric[j][i] += WHOLE_BAND_WEIGHT * (wholeMetric[j][i] - metric[j][i]);
            }
        }
        Matrix some = group.coordinates.select(Seeds.sample(random, group.rows.length, MOST_LATTICE_EXAMPLES));
        // The corner of a square of side s is s^2 / 2 from its middle, which is a mismatch of s^2 / 4.
        double spacing = 2 * Math.sqrt(1 - anchorMatch);
        AnchorLattice lattice = AnchorLattice.of(some, metric, spacing, random);
        Matrix bounds = lattice.bounds();
        for (int j = 0; j < PhaseChart.DIMENSION; j++) {
            DoubleSummaryStatistics range = ExampleGroup.range(group.coordinates, j);
            bounds.set(0, j, (float) Math.min(bounds.get(0, j), range.getMin()));
            bounds.set(1, j, (float) Math.max(bounds.get(1, j), range.getMax()));
        }
        Matrix anchors = lattice.anchorsCovering(group.coordinates, metric, spacing);
        int[] chosen = Seeds.sample(random, group.rows.length, SAMPLES);
        double longestLead = examples.grid().leads(group.phase, 0)[0]
                + 2 * SPREAD_CYCLES / examples.band().high();
        return new PhaseChart(
                group.amplitude,
                group.phase,
                group.jacobian,
                bounds,
                anchors,
                (float) top,
                samples(group, chosen, logarithmic),
                (float) Arrays.stream(group.rows)
                        .mapToDouble(row -> examples.priorWeights()[row])
                        .sum(),
                new HarmonicLearner(examples, group, chosen, services).learn(longestLead));
    }

    /** The examples from which parameters are read out. */
    private Matrix samples(ExampleGroup group, int[] chosen, int[] logarithmic) {
        int d = PhaseChart.DIMENSION;
        Matrix samples = Matrix.zeros(chosen.length, d + logarithmic.length);
        for (int i = 0; i < chosen.length; i++) {
            System.arraycopy(group.coordinates.data(), chosen[i] * d, samples.data(), i * samples.columns(), d);
            for (int p = 0; p < logarithmic.length; p++) {
                double value = examples.parameters().get(group.rows[chosen[i]], p);
                if (!Float.isFinite((float) value)) {
                    throw new InputException(examples.origin() + ": row " + group.rows[chosen[i]]
                            + " (counting from 0) has " + value + " for '"
                            + examples.parameters().names().get(p) + "'. Repair it, or leave that parameter out.");
                }
                samples.set(i, d + p, (float) (logarithmic[p] != 0 ? Math.log(value) : value));
            }
        }
        return samples;
    }
}
