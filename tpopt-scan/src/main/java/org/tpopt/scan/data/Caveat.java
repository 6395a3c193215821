package org.tpopt.scan.data;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;

/**
 * A way in which some data are not what the search assumes, or what was done about it.
 *
 * @param text whole sentences, with the likely cause and the remedy
 * @param severity among caveats of one kind, the greatest speaks for all
 * @param times where it holds; empty for all that was searched
 */
public record Caveat(Concern concern, String text, double severity, List<Interval> times) {
    /** The kinds of caveat, in the order in which they are shown. */
    public enum Concern {
        WHITENED,
        FILTERED,
        FILLED_GAP,
        BRIDGED,
        FILL_VALUE,
        CLIPPED,
        NO_NOISE,
        TOO_LOUD,
        WRONG_SPECTRUM,
        WRONG_VARIANCE,
        MUCH_GATED,
        BURSTS,
        BLINDED,
        QUIET_SPAN,
        UNSEARCHED,
        INSENSITIVE,
        COPIED,
        OVERSHADOWED,
        GATED_TOGETHER,
        UNLIKE_BACKGROUND,
        REVERSED,
        LOW_GAIN,
        HIGH_GAIN
    }

    /** One that holds throughout, with a text to be formatted. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
    public static Caveat of(Concern concern, double severity, String format, Object... values) {
        return new Caveat(concern, String.format(Locale.ROOT, format, values), severity, List.of());
    }

    /** The same, at other times. */
    public Caveat at(List<Interval> when) {
        return new Caveat(concern, text, severity, when);
    }

    /** The part of it that is within a span. */
    public Caveat within(Interval span) {
        return at(times.isEmpty() ? List.of(span) : Intervals.intersection(times, List.of(span)));
    }

    /** One for each concern, over all the times at which it arose. */
    public static List<Caveat> merge(List<Caveat> caveats) {
        return caveats.stream()
                .collect(Collectors.groupingBy(Caveat::concern, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(alike -> Collections.max(alike, Comparator.comparingDouble(Caveat::severity))
                        .at(Intervals.union(alike.stream()
                                .flatMap(one -> one.times.stream())
                                .toList())))
                .toList();
    }
}
