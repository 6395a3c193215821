package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;

/** Learns how a family's signals differ, by comparing each example with the one that is most like it. */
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
    private static final double LEAST_AMPLITUDE_FACTOR = 0.8;

    /** Likewise, they may have this times the 95th. */
    private static final double MOST_AMPLITUDE_FACTOR = 1.3;

    /** Two signals may be this share of the least time between two marks apart. */
    private static final double SEPARATION_SHARE = 0.8;

    /** Signals this many windows apart cannot overlap, and are always allowed. */
    private static final double MOST_SEPARATION_WINDOWS = 1.25;

    /** The fewest windows between two signals. Closer matches are taken for sidelobes of one. */
    static final double LEAST_SEPARATION_WINDOWS = 0.25;

    private SignalVariation() {}

    /** With the threshold yet to be set. */
    static MatchCriteria of(MarkedModel model, ExampleMatches resemblances, boolean anyAmplitude) {
        int total = model.examples().size();
        int count = Math.min(MOST_EXAMPLES, total);
        List<ExampleMatches.Transformed> some = IntStream.range(0, count)
                .mapToObj(i -> resemblances.transform((int) ((long) i * total / count)))
                .toList();
        PhaseFreedom freedom = freedom(some, resemblances);
        double[] amplitudes = nearest(some, resemblances, freedom).stream()
                .mapToDouble(ExampleMatches.ExampleMatch::amplitude)
                .toArray();
        boolean stereotyped = !anyAmplitude
                && count >= FEWEST_MARKS
                && Quantiles.of(amplitudes, 0.9) < STEREOTYPED_FACTOR * Quantiles.of(amplitudes, 0.1);
        double closest = IntStream.range(1, total)
                .mapToDouble(i -> model.examples().get(i).mark().time()
                        - model.examples().get(i - 1).mark().time())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double window = model.longestSeconds();
        return new MatchCriteria(
                freedom,
                stereotyped ? LEAST_AMPLITUDE_FACTOR * Math.min(1, Quantiles.of(amplitudes, 0.05)) : 0,
                // Among rare signals, a large one is the last that should be missed.
                stereotyped && model.filling()
                        ? MOST_AMPLITUDE_FACTOR * Math.max(1, Quantiles.of(amplitudes, 0.95))
                        : Double.POSITIVE_INFINITY,
                Math.max(
                        LEAST_SEPARATION_WINDOWS * window,
                        Math.min(MOST_SEPARATION_WINDOWS * window, SEPARATION_SHARE * closest)),
                0);
    }

    /**
     * Among many examples some other has nearly the same phase, whatever it is; but with the phase free, that one is no
     * likelier to be the nearest.
     */
    private static PhaseFreedom freedom(List<ExampleMatches.Transformed> some, ExampleMatches resemblances) {
        double[] phases = nearest(some, resemblances, PhaseFreedom.PHASE).stream()
                .filter(pair -> pair.match() >= LEAST_MATCH)
                .mapToDouble(ExampleMatches.ExampleMatch::phase)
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

    private static List<ExampleMatches.ExampleMatch> nearest(
            List<ExampleMatches.Transformed> some, ExampleMatches resemblances, PhaseFreedom freedom) {
        return some.stream()
                .flatMap(one -> some.stream()
                        .filter(other -> other.example() != one.example())
                        .map(other -> resemblances.of(one, other, freedom))
                        .max(Comparator.comparingDouble(ExampleMatches.ExampleMatch::match))
                        .stream())
                .toList();
    }
}
