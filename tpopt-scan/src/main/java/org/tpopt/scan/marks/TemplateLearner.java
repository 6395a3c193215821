package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Mark;
import org.tpopt.api.Progress;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.Warps;

/**
 * Turns marked signals into templates, label by label. Where they overlap, it goes round: the means and then the charts that it has
 * so far are taken out of each mark's neighbours, which leaves cleaner examples for the next. For one thread.
 */
final class TemplateLearner {
    /** The rounds in which each label is one plain mean. */
    private static final int MEAN_ROUNDS = 3;

    /** The marks of a label that such a mean is made of, at most. */
    private static final int MEAN_MARKS = 200;

    /** For each later round, the share of a neighbour's energy that is taken to be left behind: by a mean, and by a chart. */
    private static final List<Double> LEFT_SHARES = List.of(0.1, 0.01);

    /** A mark that is in no cluster needs no template if its label's mean is in it at its own size, to within this factor. */
    private static final double SERVED_AMPLITUDE_FACTOR = 1.25;

    /** That is asked only where signals overlap, or a label has more such marks than this. Otherwise each is likely a shape of its own. */
    private static final int MOST_STRAYS = 50;

    /** Where signals overlap, such marks are all taken for collisions if they are under this share of their label's. */
    private static final double COLLIDING_SHARE = 0.5;

    /**
     * What was learnt.
     *
     * @param amplitudes of the marks that are in clusters, each over that of the one before it there, so that a slow change does not count
     * @param served the marks that are in no template, since a chart finds them
     */
    record Learnt(List<MarkTemplate> templates, List<Double> amplitudes, List<Mark> served) {}

    private final List<MarkedSignal> signals;
    private final ShapeMatcher matcher;
    private final ChartMaker charts;
    private final MarkNeighbours neighbours;

    /** The places among the signals of each label's. */
    private final Collection<List<Integer>> labels;

    TemplateLearner(List<MarkedSignal> signals, MarkedStretches stretches, ChartMaker charts) {
        this.signals = signals;
        this.charts = charts;
        matcher = charts.matcher();
        neighbours = new MarkNeighbours(signals, stretches, matcher.layout);
        labels = IntStream.range(0, signals.size())
                .boxed()
                .collect(Collectors.groupingBy(i -> signals.get(i).mark().label(), TreeMap::new, Collectors.toList()))
                .values();
    }

    /** A signal with picks keeps its own moveout, and so is a template by itself. */
    Learnt learn(PhaseFreedom freedom, Progress progress) {
        if (!signals.get(0).picks().isEmpty()) {
            return new Learnt(
                    IntStream.range(0, signals.size())
                            .mapToObj(i -> charts.of(
                                    signals.get(i).mark(),
                                    neighbours.cleaned(i),
                                    signals.get(i).picks()))
                            .toList(),
                    List.of(),
                    List.of());
        }
        List<Double> shares = neighbours.anyOverlap() ? LEFT_SHARES : List.of(0.0);
        for (int round = 0; shares.size() > 1 && round < MEAN_ROUNDS; round++) {
            labels.forEach(this::fitMean);
        }
        Learnt learnt = new Learnt(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        try (Progress.Task task = progress.start("Learning charts", (long) shares.size() * signals.size())) {
            for (double share : shares) {
                Stream.of(learnt.templates, learnt.amplitudes, learnt.served).forEach(List::clear);
                for (List<Integer> label : labels) {
                    fitCharts(label, share, new ExampleClusterer(matcher, freedom), learnt, task);
                }
            }
        }
        return learnt;
    }

    /** What the fitted signals leave, around some of the marks. */
    List<float[][]> residuals() {
        return ExampleCluster.spread(IntStream.range(0, signals.size()).boxed().toList(), MEAN_MARKS).stream()
                .map(neighbours::residual)
                .toList();
    }

    private void fitMean(List<Integer> label) {
        if (label.size() >= ExampleClusterer.FEWEST_MEMBERS) {
            List<float[][]> some = ExampleCluster.spread(label, MEAN_MARKS).stream()
                    .map(neighbours::cleaned)
                    .toList();
            float[][] mean = new float[some.get(0).length][matcher.layout.padded()];
            for (int c = 0; c < mean.length; c++) {
                int channel = c;
                List<float[]> present = some.stream()
                        .map(all -> all[channel])
                        .filter(series -> series.length > 0)
                        .toList();
                present.forEach(series -> Warps.add(1.0 / present.size(), series, mean[channel], 0));
            }
            double energy = matcher.shape(mean).energy();
            label.forEach(signal -> neighbours.fit(signal, mean, energy));
        }
    }

    private void fitCharts(
            List<Integer> label, double leftShare, ExampleClusterer clusterer, Learnt learnt, Progress.Task task) {
        MarkNeighbours before = neighbours.frozen();
        IdentityHashMap<MarkExample, Integer> places = new IdentityHashMap<>();
        List<MarkExample> examples = new ArrayList<>();
        for (int signal : label) {
            ShapeMatcher.Shape shape = matcher.shape(before.cleaned(signal));
            double noise = 1 + leftShare * before.removed(signal) / matcher.degrees(shape.samples());
            examples.add(new MarkExample(signals.get(signal).mark(), () -> before.cleaned(signal), shape, noise));
            places.put(examples.get(examples.size() - 1), signal);
        }
        ExampleClusterer.Clustering found = clusterer.of(examples, task);
        List<List<ExampleCluster.ClusterMember>> served = found.clusters().stream()
                .<List<ExampleCluster.ClusterMember>>map(cluster -> new ArrayList<>(cluster.members()))
                .toList();
        boolean collisions = leftShare > 0 && found.strays().size() < COLLIDING_SHARE * label.size();
        for (MarkExample stray : found.strays()) {
            List<ShapeMatcher.ShapeMatch> matches = found.clusters().stream()
                    .map(cluster -> clusterer.match(stray, cluster))
                    .toList();
            int nearest =
                    Quantiles.argMax(0, matches.size(), i -> matches.get(i).match());
            boolean atItsSize = !matches.isEmpty()
                    && Math.abs(Math.log(matches.get(nearest).amplitude())) < Math.log(SERVED_AMPLITUDE_FACTOR);
            if (collisions || (atItsSize && (leftShare > 0 || found.strays().size() > MOST_STRAYS))) {
                learnt.served.add(stray.mark());
                served.get(nearest).add(ExampleClusterer.member(stray, matches.get(nearest)));
            } else {
                learnt.templates.add(charts.of(stray.mark(), stray.differences().get(), List.of()));
            }
        }
        for (int i = 0; i < served.size(); i++) {
            ExampleCluster cluster = found.clusters().get(i);
            MarkTemplate chart = charts.of(cluster);
            learnt.templates.add(chart);
            for (int m = 1; m < cluster.members().size(); m++) {
                learnt.amplitudes.add(cluster.members().get(m).amplitude()
                        / cluster.members().get(m - 1).amplitude());
            }
            List<float[][]> whitened =
                    chart.basis().stream().map(matcher::whitened).toList();
            for (ExampleCluster.ClusterMember member : served.get(i)) {
                int signal = Objects.requireNonNull(places.get(member.example()));
                if (leftShare > 0) {
                    neighbours.fit(
                            signal,
                            ChartMaker.fitted(member, chart, whitened),
                            member.amplitude()
                                    * member.amplitude()
                                    * cluster.shape().energy());
                }
            }
        }
    }
}
