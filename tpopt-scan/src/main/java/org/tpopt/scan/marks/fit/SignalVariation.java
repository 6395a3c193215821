package org.tpopt.scan.marks.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.marks.model.MarkedModel;
import org.tpopt.scan.marks.model.MatchCriteria;
import org.tpopt.scan.marks.model.PhaseFreedom;

/** Learns how a family's signals differ, by comparing each example with the one that is most like it. */
final class SignalVariation {
    /** Examples that are compared, at most. */
    private static final int MOST = 200;

    /** The phase between two examples that match less than this is chance. */
    private static final double ALIKE = 0.7;

    /** Fewer pairs than this cannot show that the phase varies. */
    private static final int FEWEST_PAIRS = 4;

    /** Nor can fewer marks than this show that the amplitude does not. */
    private static final int FEWEST_MARKS = 20;

    /** A phase is steady if the mean of its cosine reaches this: a scatter of about 50 degrees. */
    private static final double STEADY = 0.65;

    /** Signals are stereotyped if the amplitudes of four fifths of them lie within this factor. */
    private static final double STEREOTYPED = 2;

    /** Later signals may be this much smaller or larger than any of the marked ones. */
    private static final double SMALLER = 0.8;

    private static final double LARGER = 1.3;

    /** Two signals may come this much closer than any two marks did, and as close as this many windows. */
    private static final double CLOSER = 0.8;

    private static final double WINDOWS = 1.25;

    /** The fewest windows between two signals. */
    static final double CLOSEST = 0.25;

    private SignalVariation() {}

    /** With the threshold yet to be set. */
    static MatchCriteria of(MarkedModel model, ExampleMatches resemblances, boolean anyAmplitude) {
        int total = model.examples().size();
        int count = Math.min(MOST, total);
        List<ExampleMatches.Transformed> some = IntStream.range(0, count)
                .mapToObj(i -> resemblances.transform((int) ((long) i * total / count)))
                .toList();
        PhaseFreedom freedom = freedom(some, resemblances);
        double[] amplitudes = nearest(some, resemblances, freedom).stream()
                .mapToDouble(ExampleMatches.ExampleMatch::amplitude)
                .toArray();
        boolean stereotyped = !anyAmplitude
                && count >= FEWEST_MARKS
                && Quantiles.of(amplitudes, 0.9) < STEREOTYPED * Quantiles.of(amplitudes, 0.1);
        double closest = IntStream.range(1, total)
                .mapToDouble(i -> model.examples().get(i).mark().time()
                        - model.examples().get(i - 1).mark().time())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double window = model.longestSeconds();
        return new MatchCriteria(
                freedom,
                stereotyped ? SMALLER * Math.min(1, Quantiles.of(amplitudes, 0.05)) : 0,
                // Among rare signals, a large one is the last that should be missed.
                stereotyped && model.filling()
                        ? LARGER * Math.max(1, Quantiles.of(amplitudes, 0.95))
                        : Double.POSITIVE_INFINITY,
                Math.max(CLOSEST * window, Math.min(WINDOWS * window, CLOSER * closest)),
                0);
    }

    /**
     * Among many examples some other has nearly the same phase, whatever it is; but with the phase free, that one is no
     * likelier to be the nearest.
     */
    private static PhaseFreedom freedom(List<ExampleMatches.Transformed> some, ExampleMatches resemblances) {
        double[] phases = nearest(some, resemblances, PhaseFreedom.PHASE).stream()
                .filter(pair -> pair.match() >= ALIKE)
                .mapToDouble(ExampleMatches.ExampleMatch::phase)
                .toArray();
        if (phases.length < FEWEST_PAIRS || meanCosine(phases, 1) >= STEADY) {
            return PhaseFreedom.NONE;
        }
        return meanCosine(phases, 2) >= STEADY ? PhaseFreedom.SIGN : PhaseFreedom.PHASE;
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
