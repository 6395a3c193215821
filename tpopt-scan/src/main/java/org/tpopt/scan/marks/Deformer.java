package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Mark;
import org.tpopt.api.Progress;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.Warps;

/**
 * Stretches templates and shifts their frequencies, to fill the room between few marks. A template h becomes
 *
 * <pre>Re(h+(t / s) exp(2 pi i d t))</pre>
 *
 * where h+ is its analytic signal and t counts from its mark. Many such copies then get charts, as marks do. For one thread.
 */
final class Deformer {
    /** The templates that are each compared with the others, at most. */
    private static final int COMPARED_TEMPLATES = 12;

    /** With fewer, they bear nothing out. */
    private static final int FEWEST_TEMPLATES = 4;

    /** The logarithm of the largest stretch that is tried, and the steps on each side up to it. */
    private static final double MOST_LOG_STRETCH = 0.36;

    private static final int STRETCH_STEPS = 9;

    /** The marks bear a deformation out if it leaves under this share of the usual mismatch with the nearest other. */
    private static final double LEFT_MISMATCH_SHARE = 0.4;

    /** Marks that are closer than this leave no room to fill. */
    private static final double LEAST_MISMATCH = 0.04;

    /** A richer deformation must gain this much in match over a simpler. */
    private static final double LEAST_GAIN = 0.01;

    /** Some signals lie further from every mark than any mark does from the others. */
    private static final double RANGE_FACTOR = 1.3;

    /** The copies of each template, and of all together at most. */
    private static final int COPIES = 100;

    private static final int MOST_COPIES = 1200;

    /** The most samples in them all, which bounds the time and the memory where signals are long. */
    private static final long MOST_COPIED_SAMPLES = 4_000_000;

    /** A power is smoothed over so many of a window's bins on each side, and its noise is counted so many times, so that noise seldom passes. */
    private static final int SMOOTHED_BINS = 2;

    private static final double NOISE_FACTOR = 2;

    /** The inverse powers of the plastic number. Their multiples fill a square evenly, with no random number. */
    private static final double[] EVEN_STEPS = {0.7548776662466927, 0.5698402909980532};

    /**
     * One deformation, or the largest of a range.
     *
     * @param shift hertz. Where there is one, it is the whole change of the mean frequency, and so undoes the stretch's.
     */
    record Warp(double logStretch, double shift) {
        static final Warp NONE = new Warp(0, 0);

        String describe() {
            return Stream.of(
                            logStretch > 0
                                    ? "stretched by up to " + Band.digits(100 * Math.expm1(logStretch), 2) + "%"
                                    : "",
                            shift > 0 ? "shifted by up to " + Band.hertz(shift) : "")
                    .filter(words -> !words.isEmpty())
                    .collect(
                            Collectors.joining(" and ", "The marked signals are ", ", to fill the room between them."));
        }

        boolean isNone() {
            return logStretch == 0 && shift == 0;
        }
    }

    private record WarpedMatch(Warp warp, double match) {}

    private final ShapeMatcher matcher;
    private final ChartMaker charts;
    private final MarkLayout layout;

    Deformer(ChartMaker charts) {
        this.charts = charts;
        matcher = charts.matcher();
        layout = matcher.layout;
    }

    /** The range that the user gave, and for the rest that which takes a template to the nearest other of its label. */
    Warp range(List<MarkTemplate> templates, Deformations given, boolean learn) {
        Warp learnt = learn && (given.stretch().isEmpty() || given.shift().isEmpty()) ? borneOut(templates) : Warp.NONE;
        return new Warp(
                given.stretch().isPresent() ? Math.log1p(given.stretch().getAsDouble()) : learnt.logStretch,
                given.shift().orElse(learnt.shift));
    }

    /** The simplest that is about as good as any. It is judged in the loudest channel, which bounds the cost. */
    private Warp borneOut(List<MarkTemplate> all) {
        List<MarkTemplate> some = ExampleCluster.spread(all, COMPARED_TEMPLATES).stream()
                .map(this::denoised)
                .filter(this::hasSignal)
                .toList();
        if (some.size() < FEWEST_TEMPLATES) {
            return Warp.NONE;
        }
        List<ShapeMatcher.Shape> whole = some.stream().map(matcher::shape).toList();
        int loudest = Quantiles.argMax(
                0,
                some.get(0).mean().length,
                c -> whole.stream()
                        .mapToDouble(shape -> shape.energies()[c] / shape.energy())
                        .sum());
        List<MarkTemplate> templates =
                some.stream().filter(one -> one.mean()[loudest].length > 0).toList();
        List<float[][]> means = templates.stream()
                .map(one -> IntStream.range(0, one.mean().length)
                        .mapToObj(c -> c == loudest ? one.mean()[c] : new float[0])
                        .toArray(float[][]::new))
                .toList();
        List<WarpedMatch> best = nearest(templates, means, 0, false);
        if (best.size() < FEWEST_TEMPLATES) {
            return Warp.NONE;
        }
        double rigid = mismatch(best);
        for (int kind = 1; kind <= 3 && rigid > LEAST_MISMATCH; kind++) {
            List<WarpedMatch> tried = nearest(templates, means, kind == 2 ? 0 : STRETCH_STEPS, kind > 1);
            if (mismatch(tried) < Math.min(LEFT_MISMATCH_SHARE * rigid, mismatch(best) - LEAST_GAIN)) {
                best = tried;
            }
        }
        return new Warp(
                RANGE_FACTOR
                        * best.stream()
                                .mapToDouble(one -> Math.abs(one.warp.logStretch))
                                .max()
                                .orElseThrow(),
                RANGE_FACTOR
                        * best.stream()
                                .mapToDouble(one -> Math.abs(one.warp.shift))
                                .max()
                                .orElseThrow());
    }

    private static double mismatch(List<WarpedMatch> matches) {
        return 1 - matches.stream().mapToDouble(WarpedMatch::match).average().orElseThrow();
    }

    /** For each template, the best deformation of one of the three others of its label that are nearest in frequency. */
    private List<WarpedMatch> nearest(List<MarkTemplate> templates, List<float[][]> means, int steps, boolean shifted) {
        List<ShapeMatcher.Shape> shapes = means.stream().map(matcher::shape).toList();
        double[] centres = shapes.stream()
                .mapToDouble(shape -> matcher.moments(shape).centre())
                .toArray();
        List<WarpedMatch> nearest = new ArrayList<>();
        for (int i = 0; i < centres.length; i++) {
            int own = i;
            IntStream.range(0, centres.length)
                    .filter(other -> other != own
                            && templates
                                    .get(other)
                                    .label()
                                    .equals(templates.get(own).label()))
                    .boxed()
                    .sorted(Comparator.comparingDouble(other -> Math.abs(centres[other] - centres[own])))
                    .limit(3)
                    .flatMap(other -> IntStream.rangeClosed(-steps, steps).mapToObj(step -> {
                        Warp warp = new Warp(
                                step * MOST_LOG_STRETCH / STRETCH_STEPS, shifted ? centres[own] - centres[other] : 0);
                        ShapeMatcher.Shape copy =
                                matcher.shape(deformed(means.get(other), warp, shifted ? centres[other] : 0));
                        return new WarpedMatch(
                                warp,
                                matcher.of(shapes.get(own), copy, PhaseFreedom.PHASE)
                                        .match());
                    }))
                    .max(Comparator.comparingDouble(WarpedMatch::match))
                    .ifPresent(nearest::add);
        }
        return nearest;
    }

    /** The mean, without the frequencies at which it shows only noise. Its copies would all have that noise, and charts would learn it. */
    private MarkTemplate denoised(MarkTemplate template) {
        float[][] whitened = matcher.whitened(template.mean());
        float[][] mean = IntStream.range(0, whitened.length)
                .mapToObj(c -> whitened[c].length == 0
                        ? whitened[c]
                        : denoised(template.mean()[c], whitened[c], 1.0 / template.marks().length))
                .toArray(float[][]::new);
        return new MarkTemplate(
                template.label(), template.marks(), List.<float[][]>of(mean), List.of(), template.variety());
    }

    /** Wiener's filter, 1 - noise / power, with each frequency's power taken from the whitened signal, which has noise of some variance. */
    private static float[] denoised(float[] differences, float[] whitened, double variance) {
        int size = RealFft.sizeFor(1.25 * differences.length);
        double[] seen = Warps.spectrum(whitened, size);
        double[] spectrum = Warps.spectrum(differences, size);
        int reach = SMOOTHED_BINS * size / whitened.length;
        for (int k = 0; k < size / 2; k++) {
            double power = Double.MIN_NORMAL;
            for (int i = Math.max(0, 2 * (k - reach)); i < Math.min(size, 2 * (k + reach + 1)); i++) {
                power += seen[i] * seen[i] / (2 * reach + 1);
            }
            double gain = Math.max(0, 1 - NOISE_FACTOR * variance * whitened.length / power);
            spectrum[2 * k] *= gain;
            spectrum[2 * k + 1] *= gain;
        }
        RealFft.inverse(spectrum);
        float[] denoised = new float[differences.length];
        IntStream.range(0, denoised.length).forEach(i -> denoised[i] = (float) spectrum[i]);
        return denoised;
    }

    /** Takes the mean frequency that the shift counts from; 0 if there is no shift. */
    private float[][] deformed(float[][] differences, Warp warp, double centre) {
        double stretch = Math.exp(warp.logStretch);
        double mark = layout.segment() / 2.0 + layout.before() * layout.rate();
        double cycles = (warp.shift + centre * (1 - 1 / stretch)) / layout.rate();
        return Arrays.stream(differences)
                .map(series ->
                        series.length == 0 ? series : Warps.turned(Warps.stretched(series, stretch, mark), 0, cycles))
                .toArray(float[][]::new);
    }

    private boolean hasSignal(MarkTemplate denoised) {
        return matcher.shape(denoised).energy() > 0;
    }

    /**
     * Charts of the copies of some templates, over a range. Those of a label are all of its median template's size. A template
     * stays beside them if it is of several marks, or too faint to copy.
     */
    List<MarkTemplate> charts(List<MarkTemplate> all, Warp range, PhaseFreedom freedom, Progress progress) {
        List<MarkTemplate> templates =
                all.stream().map(this::denoised).filter(this::hasSignal).toList();
        long samples = all.stream()
                .flatMap(one -> Arrays.stream(one.mean()))
                .mapToLong(series -> series.length)
                .sum();
        int copies =
                (int) Math.max(1, Math.min(Math.min(COPIES, MOST_COPIES / all.size()), MOST_COPIED_SAMPLES / samples));
        List<MarkTemplate> made = new ArrayList<>(all.stream()
                .filter(one -> one.marks().length > 1 || !hasSignal(denoised(one)))
                .toList());
        try (Progress.Task task = progress.start("Deforming templates", (long) copies * templates.size())) {
            for (List<MarkTemplate> label : templates.stream()
                    .collect(Collectors.groupingBy(MarkTemplate::label, TreeMap::new, Collectors.toList()))
                    .values()) {
                double energy = Quantiles.of(
                        label.stream()
                                .mapToDouble(one -> matcher.shape(one).energy())
                                .toArray(),
                        0.5);
                List<MarkExample> examples = new ArrayList<>();
                for (MarkTemplate template : label) {
                    double centre = range.shift == 0
                            ? 0
                            : matcher.moments(matcher.shape(template)).centre();
                    for (int copy = 0; copy < copies; copy++) {
                        Warp warp = new Warp(range.logStretch * even(copy, 0), range.shift * even(copy, 1));
                        examples.add(example(
                                new Mark(template.marks()[copy % template.marks().length], template.label()),
                                deformed(template.mean(), warp, centre),
                                energy));
                    }
                }
                ExampleClusterer.Clustering found = new ExampleClusterer(matcher, freedom).of(examples, task);
                found.clusters().forEach(cluster -> made.add(charts.of(cluster)));
                found.strays()
                        .forEach(stray -> made.add(
                                charts.of(stray.mark(), stray.differences().get(), List.of())));
            }
        }
        return made;
    }

    /** From -1 to 1, and 0 for the first. */
    private static double even(int index, int axis) {
        return 2 * ((0.5 + index * EVEN_STEPS[axis]) % 1) - 1;
    }

    private MarkExample example(Mark mark, float[][] differences, double energy) {
        double scale = Math.sqrt(energy / (matcher.shape(differences).energy() + Double.MIN_NORMAL));
        float[][] scaled = Arrays.stream(differences)
                .map(series -> Warps.scaled(scale, series))
                .toArray(float[][]::new);
        return new MarkExample(mark, () -> scaled, matcher.shape(scaled), 0);
    }
}
