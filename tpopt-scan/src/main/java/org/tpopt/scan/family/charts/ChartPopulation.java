package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.family.Entries;
import org.tpopt.scan.family.Prior;

/**
 * A user's population of sources, as Gaussians in the charts. They join those around the charts' own samples, and outweigh them.
 * Its entries in a model are {@code population.count}, an int32 for each chart, and {@code population.sources} and {@code .smoothing}.
 *
 * @param sources for each chart, a row for each of some sources: its coordinates, the place of the chart's sample that is most
 *     like it, and the logarithm of its weight over that sample's
 * @param smoothing a row for each chart: the standard deviation of its Gaussians in each coordinate
 */
record ChartPopulation(List<Matrix> sources, Matrix smoothing) {
    private static final int D = PhaseChart.DIMENSION;

    /** The columns of {@link #sources} that follow the coordinates. */
    private static final int LIKE = D;

    private static final int LOG_WEIGHT = D + 1;

    /** The share of the signals that the model's own prior keeps. One that is unlike the population then loses log(50). */
    private static final double OWN_SHARE = 0.02;

    /** More sources than this are sampled. They show a part of the population that makes a thousandth of it. */
    private static final int MOST_SOURCES = 30_000;

    /** The most Gaussians that a chart gets, which bounds the cost of a follow-up. */
    private static final int MOST_IN_CHART = 192;

    private record Placed(double[] source, float[] x) {}

    /**
     * Takes each source to the chart that it is likeliest to be an example of, and notes how many are outside them all.
     *
     * @throws InputException if all are
     */
    static ChartPopulation of(ChartFamily family, List<double[]> population, Input file) {
        ChartSet set = family.charts();
        int count = set.charts().size();
        SourcePlacer placer = family.placer();
        int[] everyChart = IntStream.range(0, count).toArray();
        SplittableRandom random = Seeds.stream(ChartServices.SEED, "population", 0);
        int[] chosen = Seeds.sample(random, population.size(), MOST_SOURCES);
        List<List<Placed>> placed =
                Stream.<List<Placed>>generate(ArrayList::new).limit(count).toList();
        for (int i : chosen) {
            double[] source = population.get(i);
            placer.place(source, everyChart)
                    .ifPresent(point -> placed.get(point.template())
                            .add(new Placed(
                                    source, set.charts().get(point.template()).within(point.x()))));
        }
        noteOutside(file, family, 1 - placed.stream().mapToInt(List::size).sum() / (double) chosen.length);

        List<Matrix> sources = new ArrayList<>();
        Matrix smoothing = Matrix.zeros(count, D);
        // Amplitudes have unit norm in the fit's noise, so there a weight says how many signals are seen.
        double ownSeen = 0;
        double seen = 0;
        for (int c = 0; c < count; c++) {
            PhaseChart chart = set.charts().get(c);
            List<Placed> all = placed.get(c);
            List<Placed> kept = Arrays.stream(Seeds.sample(random, all.size(), MOST_IN_CHART))
                    .mapToObj(all::get)
                    .toList();
            double[] own = logWeights(family, c, chart.examples(), set.sampleParameters(c));
            double[] weights = logWeights(
                    family, c, all.size(), kept.stream().map(Placed::source).toList());
            ownSeen += Arrays.stream(own).map(Math::exp).sum();
            seen += Arrays.stream(weights).map(Math::exp).sum();
            Matrix rows = Matrix.zeros(kept.size(), D + 2);
            for (int i = 0; i < kept.size(); i++) {
                int like = placer.in(c).nearest(kept.get(i).source);
                System.arraycopy(kept.get(i).x, 0, rows.data(), i * rows.columns(), D);
                rows.set(i, LIKE, like);
                rows.set(i, LOG_WEIGHT, (float) (weights[i] - own[like]));
            }
            sources.add(rows);
            for (int j = 0; j < D && !kept.isEmpty(); j++) {
                // A few sources say little of where in the chart the population lies.
                double unknown = BinnedChart.spread(chart.samples(), j) / Math.sqrt(all.size());
                double between = BinnedChart.SMOOTHING_SHARE * BinnedChart.spread(rows, j);
                smoothing.set(c, j, (float)
                        Math.hypot(Math.hypot(unknown, between), placer.in(c).errors()[j]));
            }
        }
        float logScale = (float) Math.log(ownSeen / seen * (1 - OWN_SHARE) / OWN_SHARE);
        for (Matrix rows : sources) {
            IntStream.range(0, rows.rows()).forEach(i -> rows.set(i, LOG_WEIGHT, rows.get(i, LOG_WEIGHT) + logScale));
        }
        return new ChartPopulation(sources, smoothing);
    }

    /** Those of some sources in a chart, which together stand for so many. */
    private static double[] logWeights(ChartFamily family, int chart, double count, List<double[]> sources) {
        float[] stored = family.charts().charts().get(chart).amplitude();
        double[] amplitude =
                IntStream.range(0, stored.length).mapToDouble(k -> stored[k]).toArray();
        return Prior.logWeights(
                count / sources.size(),
                family.sources().logLoudness(family.charts().grid().hertz(), amplitude, sources));
    }

    private static void noteOutside(Input file, ChartFamily family, double share) {
        String covers = " The model covers " + family.covers() + ".";
        if (share == 1) {
            throw new InputException(
                    file.location() + ": all its sources lie far outside the model. Give solar masses in the"
                            + " detector's frame." + covers);
        }
        if (share >= 0.005) {
            file.progress()
                    .note(String.format(
                            Locale.ROOT,
                            "Warning: %s: %.0f%% of its sources lie far outside the model.%s",
                            file.location(),
                            100 * share,
                            covers));
        }
    }

    /** Those of one chart, if it has any. Takes the weights of the chart's own samples. */
    Optional<BinnedChart.Gaussians> gaussians(int chart, double[] ownLogWeights) {
        Matrix rows = sources.get(chart);
        int[] like = IntStream.range(0, rows.rows())
                .map(i -> (int) rows.get(i, LIKE))
                .toArray();
        double[] logWeights = new double[like.length];
        Arrays.setAll(logWeights, i -> ownLogWeights[like[i]] + rows.get(i, LOG_WEIGHT));
        double[] widths =
                IntStream.range(0, D).mapToDouble(j -> smoothing.get(chart, j)).toArray();
        return like.length == 0
                ? Optional.empty()
                : Optional.of(new BinnedChart.Gaussians(rows, logWeights, widths, like));
    }

    void store(ModelData data) {
        data.put("population.count", sources.stream().mapToInt(Matrix::rows).toArray())
                .put("population.sources", Entries.join(sources, Matrix::data))
                .put("population.smoothing", smoothing);
    }

    static Optional<ChartPopulation> load(ModelData data, ChartSet charts) {
        if (!data.has("population.count")) {
            return Optional.empty();
        }
        float[] values = data.floats("population.sources");
        Matrix all = Matrix.wrap(values.length / (D + 2), D + 2, values);
        List<Matrix> sources = new ArrayList<>();
        int first = 0;
        for (int count : Entries.counts(data, "population.count", 0, all.rows())) {
            sources.add(all.slice(first, first + count));
            first += count;
        }
        Matrix smoothing = data.matrix("population.smoothing");
        data.require(
                sources.size() == charts.charts().size()
                        && smoothing.rows() == sources.size()
                        && smoothing.columns() == D,
                "population.smoothing");
        for (int c = 0; c < sources.size(); c++) {
            for (int i = 0; i < sources.get(c).rows(); i++) {
                float like = sources.get(c).get(i, LIKE);
                data.require(
                        like >= 0 && like < charts.charts().get(c).samples().rows(), "population.sources");
            }
        }
        return Optional.of(new ChartPopulation(sources, smoothing));
    }
}
