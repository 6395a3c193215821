package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;

/** Learns how a family's signals differ, in phase and in size. */
final class SignalVariation {

    /** Examples that are compared, at most: the cost goes as their square. */
    private static final int MOST_EXAMPLES = 200;

    /** The phase between two examples that match less than this is chance. */
    private static final double LEAST_MATCH = 0.7;

    /** Fewer pairs than this cannot show that the phase varies. */
    private static final int FEWEST_PAIRS = 4;

    /** Fewer marks than this cannot show that the amplitude is steady. */
    private static final int FEWEST_MARKS = 20;

    /** A phase is steady if the mean of its cosine reaches this: a scatter of about 50 degrees. */
    private static final double STEADY_COSINE = 0.65;

    /** Signals are stereotyped if the amplitudes of four fifths of them lie within this factor. */
    private static final double STEREOTYPED_FACTOR = 2;

    /** Later signals vary more than the marked ones, and may have this times the marks' 5th percentile of amplitude. */
    static final double LEAST_AMPLITUDE_FACTOR = 0.8;

    /** Likewise, they may have this times the 95th. */
    static final double MOST_AMPLITUDE_FACTOR = 1.3;

    /** Marks show that signals keep apart if none is close to the next, where chance would make so many close. */
    private static final double FEWEST_CHANCE_PAIRS = 20;

    /** A signal is unlike a label whose marks are all in clusters if it correlates less than this with it, noise apart. */
    private static final double HIGHEST_LIKENESS = 0.8;

    /** That falls by this times the share of the label's marks that are like no other, which is the chance that its next signal is new too. */
    private static final double LIKENESS_PER_STRAY_SHARE = 3;

    private static final double LOWEST_LIKENESS = 0.5;

    private SignalVariation() {}

    /**
     * Judged by each of some signals and the one that is most like it. Among many, some other has nearly the same phase,
     * whatever it is; but with the phase free, that one is no likelier to be the nearest.
     */
    static PhaseFreedom freedom(List<MarkedSignal> signals, MarkedStretches stretches, ShapeMatcher matcher) {
        List<ShapeMatcher.Shape> some = ExampleCluster.spread(signals, MOST_EXAMPLES).stream()
                .map(signal -> matcher.shape(MarkTemplate.of(signal.mark(), stretches.cut(signal), signal.picks())))
                .toList();
        double[] phases = IntStream.range(0, some.size())
                .boxed()
                .flatMap(one -> IntStream.range(0, some.size())
                        .filter(other -> other != one)
                        .mapToObj(other -> matcher.of(some.get(one), some.get(other), PhaseFreedom.PHASE))
                        .max(Comparator.comparingDouble(ShapeMatcher.ShapeMatch::match))
                        .stream())
                .filter(pair -> pair.match() >= LEAST_MATCH)
                .mapToDouble(ShapeMatcher.ShapeMatch::phase)
                .toArray();
        if (phases.length < FEWEST_PAIRS || meanCosine(phases, 1) >= STEADY_COSINE) {
            return PhaseFreedom.NONE;
        }
        return meanCosine(phases, 2) >= STEADY_COSINE ? PhaseFreedom.SIGN : PhaseFreedom.PHASE;
    }

    private static double meanCosine(double[] phases, int multiple) {
        return Arrays.stream(phases)
                .map(phase -> Math.cos(multiple * phase))
                .average()
                .orElseThrow();
    }

    /** Takes the amplitudes of those of so many marks that are in clusters, each over that of the one before it there. */
    static boolean areStereotyped(double[] amplitudes, int marks) {
        return amplitudes.length >= Math.max(FEWEST_MARKS - 1, marks / 2)
                && Quantiles.of(amplitudes, 0.9) < STEREOTYPED_FACTOR * Quantiles.of(amplitudes, 0.1);
    }

    /** Whether rising times keep some seconds apart, but for a slip or two, and are so many that this is no chance. */
    static boolean areSolitary(double[] times, double seconds) {
        double expected = (times.length - 1) * Math.min(1, seconds / MarkedModel.interval(times, 0.5));
        long close = IntStream.range(1, times.length)
                .filter(i -> times[i] - times[i - 1] < seconds)
                .count();
        return expected >= FEWEST_CHANCE_PAIRS * (1 + close);
    }

    /** Gives each single mark the range of some amplitudes, and each labelled template the least likeness of its label. */
    static List<MarkTemplate> withVarieties(List<MarkTemplate> templates, double[] amplitudes) {
        Variety usual = Variety.of(amplitudes, List.of());
        Map<String, Double> strayShares = templates.stream()
                .flatMap(one -> Collections.nCopies(one.marks().length, one).stream())
                .collect(Collectors.groupingBy(
                        MarkTemplate::label, Collectors.averagingInt(one -> one.marks().length == 1 ? 1 : 0)));
        return templates.stream()
                .map(one -> {
                    Variety sizes = one.marks().length == 1 ? usual : one.variety();
                    double least =
                            HIGHEST_LIKENESS - LIKENESS_PER_STRAY_SHARE * strayShares.getOrDefault(one.label(), 0.0);
                    return one.with(
                            sizes.withLeastLikeness(one.label().isEmpty() ? 0 : Math.max(LOWEST_LIKENESS, least)));
                })
                .toList();
    }
}
