package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Mark;
import org.tpopt.api.Progress;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;

/** A model's search of the recording around its own marks, where no template may find the mark that it is mostly made of. */
final class LeaveOneOut {
    /** The least {@code stat} that is looked at, and the least threshold. */
    private static final double LEAST_STAT = 3;

    /** Noise should pass the threshold about once in this many seconds: ten days. */
    private static final double FALSE_ALARM_SECONDS = 864_000;

    /** Or once in this many windows, if that is sooner, since brief signals come in shorter recordings: six hours for a tenth of a second. */
    private static final double FALSE_ALARM_WINDOWS = 200_000;

    /** The width of a flat band, in standard deviations of its frequencies. */
    private static final double BANDWIDTH_DEVIATIONS = Math.sqrt(12);

    /**
     * In usual intervals between marks. A longer gap is taken to be one that the user did not mark, and so tests
     * nothing.
     */
    private static final double LONGEST_MARKED_GAP = 5;

    /**
     * The marks are not all the signals, if the unmarked matches that reach their median stat pass this share of them.
     */
    private static final double MOST_UNMARKED_SHARE = 0.1;

    /**
     * Where the threshold lies in the range that errs least, from 0 to 1 in its logarithm. Chosen with MIT-BIH records 106 and 208 in view.
     */
    private static final double THRESHOLD_PLACE = 0.5;

    /** One more error in this many marks is chance, and must not decide the threshold. */
    private static final int MARKS_PER_CHANCE_ERROR = 250;

    /** The marks that are by themselves mislead if their clear matches at no mark pass this share of all the marks. */
    private static final double MISLEADING_SHARE = 0.05;

    private final MarkedModel model;

    private final List<Mark> marks;

    /** For each of them, its match. */
    private final List<Optional<MarkMatch>> found = new ArrayList<>();

    /** The matches that are at no mark. */
    private final List<MarkMatch> unmarked;

    /** The {@code stat} of each that counts as an error. */
    private final double[] others;

    /** Whether many large signals among the marks are like none of them. Those are not counted among the others. */
    private final boolean hasStrangers;

    private final double seconds;

    LeaveOneOut(MarkedModel model, MarkedRecording recording, Compute compute, Progress progress) {
        this.model = model;
        MarkLayout layout = model.layout();
        marks = recording.marks();
        double[] times = recording.times();
        double reach = Math.max(
                layout.seconds(),
                Math.min(LONGEST_MARKED_GAP * model.usualInterval(), ConditionedChannels.marginSeconds(layout)) / 2);
        boolean stereotyped = model.criteria().isStereotyped();
        // Beyond the first and last mark of a stretch, unmarked signals must not raise the threshold.
        List<Interval> looked = recording.around(reach).stream()
                .map(stretch ->
                        stereotyped && model.isCrowded() ? markedPart(stretch, times, layout.seconds() / 2) : stretch)
                .toList();
        seconds = Intervals.total(looked);
        // Stretches whose margins overlap are searched as one.
        double margin = ConditionedChannels.marginSeconds(layout);
        List<Interval> joined =
                Intervals.union(looked.stream()
                                .map(stretch -> Intervals.widen(stretch, margin))
                                .toList())
                        .stream()
                        .map(stretch -> Intervals.widen(stretch, -margin))
                        .toList();
        List<MarkMatch> matches = search(
                        recording,
                        Intervals.cut(joined, ConditionedChannels.spanSeconds(layout) / 2),
                        stereotyped ? LEAST_STAT : aboveNoise(),
                        compute,
                        progress)
                .stream()
                .filter(match -> Intervals.find(looked, match.time()) >= 0)
                .toList();
        int[] partners = Pairing.of(marks, matches.stream().map(MarkMatch::mark).toList(), layout.seconds() / 2);
        BitSet marked = new BitSet();
        for (int partner : partners) {
            found.add(partner < 0 ? Optional.empty() : Optional.of(matches.get(partner)));
            marked.set(partner + 1);
        }
        unmarked = IntStream.range(0, matches.size())
                .filter(i -> !marked.get(i + 1))
                .mapToObj(matches::get)
                .toList();

        Predicate<MarkMatch> isStranger = match -> match.likeness() < SignalJudge.STRANGER_LIKENESS;
        hasStrangers = stereotyped && unmarked.stream().filter(isStranger).count() > MOST_UNMARKED_SHARE * marks.size();
        others = unmarked.stream()
                .filter(match -> !(hasStrangers && isStranger.test(match)))
                .mapToDouble(MarkMatch::stat)
                .toArray();
    }

    /**
     * Stereotyped signals get the threshold that errs least here. Others may be far fainter than any that was marked, so
     * theirs is the one that Gaussian noise rarely passes. The rarer the signals, the more that bounds the first too, since too little noise is seen here.
     */
    double threshold() {
        return model.criteria().isStereotyped()
                ? Math.max((1 - model.crowding()) * aboveNoise(), erringLeast(stats()))
                : aboveNoise();
    }

    /** A mark that had an unmarked signal on top of it would give its label to all of those, and so finds many of them here. */
    boolean areStraysMisleading() {
        return model.criteria().isStereotyped()
                && unmarked.stream()
                                .filter(match -> match.stat() > 2 * LEAST_STAT
                                        && model.isStray(model.templates().get(match.template())))
                                .count()
                        > MISLEADING_SHARE * marks.size();
    }

    /** See {@link MatchCriteria}. Unless the marked data have such signals, what is large and unlike the marks is likely a fault. */
    double unknownShare() {
        return hasStrangers ? LEAST_STAT / threshold() : 1;
    }

    /** A template's SNR is drawn anew about twice for each cycle of its bandwidth. */
    private double aboveNoise() {
        ShapeMatcher matcher = new ShapeMatcher(model.layout(), model.channels());
        double bandwidths = model.cells().stream()
                .mapToDouble(cell -> BANDWIDTH_DEVIATIONS
                        * matcher.moments(matcher.shape(model.templates().get(cell.templates()[0])))
                                .width())
                .sum();
        double trials = Math.min(
                        FALSE_ALARM_SECONDS,
                        FALSE_ALARM_WINDOWS * model.layout().seconds())
                * 2
                * bandwidths
                * model.criteria().freedom().trials();
        return Math.sqrt(2 * Math.log(Math.max(1e6, trials)));
    }

    private double[] stats() {
        return found.stream()
                .mapToDouble(match -> match.map(MarkMatch::stat).orElse(0.0))
                .toArray();
    }

    private double erringLeast(double[] stats) {
        if (isIncomplete()) {
            return between(LEAST_STAT, Math.max(LEAST_STAT, Quantiles.of(stats, 0.05)), 0.5);
        }
        double[] tried = DoubleStream.iterate(
                        LEAST_STAT, stat -> stat == LEAST_STAT || stat < Quantiles.of(stats, 0.5), stat -> 1.01 * stat)
                .toArray();
        long[] errors = Arrays.stream(tried)
                .mapToLong(stat -> count(others, stat) - count(stats, stat))
                .toArray();
        long fewest = Arrays.stream(errors).min().orElseThrow();
        DoubleSummaryStatistics best = IntStream.range(0, tried.length)
                .filter(i -> errors[i] <= fewest + stats.length / MARKS_PER_CHANCE_ERROR)
                .mapToDouble(i -> tried[i])
                .summaryStatistics();
        return between(best.getMin(), best.getMax(), THRESHOLD_PLACE);
    }

    /** Whether there are several marks, and none is found from the others at a threshold. */
    boolean findsNone(double threshold) {
        return found.size() > 1
                && found.stream().flatMap(Optional::stream).noneMatch(match -> match.stat() >= threshold);
    }

    /** How the model does at a threshold, in words. */
    String report(double threshold) {
        if (found.size() == 1) {
            return "With one mark, there is none to leave out and test on.";
        }
        int[] hits = IntStream.range(0, found.size())
                .filter(i ->
                        found.get(i).filter(match -> match.stat() >= threshold).isPresent())
                .toArray();
        long named = Arrays.stream(hits)
                .filter(i -> found.get(i).orElseThrow().label().equals(label(i)))
                .count();
        boolean labelled = IntStream.range(0, found.size()).anyMatch(i -> !label(i).equals(label(0)));
        return String.format(
                Locale.ROOT,
                "With each left out in turn, %,d of %,d marks are found%s. The %,.0f s around and between them have %,d other trigger%s.%s",
                hits.length,
                found.size(),
                labelled ? String.format(Locale.ROOT, ", and %,d of those get their own label", named) : "",
                seconds,
                count(others, threshold),
                count(others, threshold) == 1 ? "" : "s",
                model.criteria().isStereotyped() && isIncomplete()
                        ? " Many are as good as the marks, so they are taken for signals that were not marked."
                        : "");
    }

    private boolean isIncomplete() {
        double middle = Quantiles.of(stats(), 0.5);
        return count(others, middle) > MOST_UNMARKED_SHARE * found.size();
    }

    private List<MarkMatch> search(
            MarkedRecording recording, List<Interval> spans, double threshold, Compute compute, Progress progress) {
        Resampler resampler = new Resampler(model.sampleRate(), recording.inputs());
        AtomicReferenceArray<List<MarkMatch>> matches = new AtomicReferenceArray<>(spans.size());
        try (Progress.Task task = progress.start("Testing on the marks", spans.size())) {
            compute.forEach(spans.size(), i -> {
                List<String> problems = new ArrayList<>();
                ConditionedChannels data = ConditionedChannels.read(
                        model,
                        Band.ALL,
                        recording.channels(),
                        spans.get(i),
                        resampler,
                        Arithmetic.of(compute).lanes(),
                        problems);
                MarkedRecording.refuse(problems);
                MarkSearch search = new MarkSearch(model, data, threshold, true);
                matches.set(
                        i,
                        search.run(0).stream()
                                .map(signal -> search.match(signal, false))
                                .filter(match -> spans.get(i).contains(match.time()))
                                .toList());
                task.advance(1);
            });
        }
        return IntStream.range(0, spans.size())
                .mapToObj(matches::get)
                .flatMap(List::stream)
                .toList();
    }

    private String label(int mark) {
        return marks.get(mark).label();
    }

    /** From the first mark of a stretch to its last, and a little more; all of it, if it has none. */
    private static Interval markedPart(Interval stretch, double[] marks, double more) {
        int first = Quantiles.firstFrom(marks, stretch.start());
        int end = Quantiles.firstFrom(marks, stretch.end());
        return end > first
                ? new Interval(
                        Math.max(stretch.start(), marks[first] - more), Math.min(stretch.end(), marks[end - 1] + more))
                : stretch;
    }

    private static double between(double low, double high, double place) {
        return low * Math.pow(high / low, place);
    }

    private static long count(double[] stats, double least) {
        return Arrays.stream(stats).filter(stat -> stat >= least).count();
    }
}
