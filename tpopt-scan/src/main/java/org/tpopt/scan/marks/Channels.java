package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.data.LabelledInput;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.Stretches;
import org.tpopt.scan.data.TimeSelection;
import org.tpopt.scan.dsp.Intervals;

/**
 * Channels that were recorded together, from any number of files and at any rates.
 *
 * @param stretches the unbroken ones of each channel, whose name each has as its instrument
 */
record Channels(List<Span> stretches) {
    private static final int NAMES_SHOWN = 8;

    /** Rates within this ratio are one, which has drifted. */
    private static final double ALIKE = 0.99;

    /**
     * Opens each input to learn its channels and times.
     *
     * @param problems gains a message for each input that cannot be opened
     * @throws InputException if none can
     */
    static Channels of(
            List<LabelledInput> sources,
            TimeSelection selection,
            OpenInputs inputs,
            List<String> problems,
            Progress progress) {
        return new Channels(selection.cut(Stretches.of(sources, inputs, problems, progress), 0, progress));
    }

    /** The first few names, and how many are left out. */
    static String listed(List<String> names) {
        String shown = String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())));
        return names.size() > NAMES_SHOWN ? shown + " and " + (names.size() - NAMES_SHOWN) + " more" : shown;
    }

    /** In order. */
    List<String> names() {
        return stretches.stream().map(Span::instrument).distinct().toList();
    }

    List<Span> of(String name) {
        return stretches.stream()
                .filter(stretch -> stretch.instrument().equals(name))
                .toList();
    }

    /** The least rate of a channel; infinite if it is not here. */
    double rate(String name) {
        return of(name).stream().mapToDouble(Span::rate).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** Without the stretches that are slower than {@code wanted}, unless their channel has no faster one. */
    Channels fastest(double wanted) {
        Map<String, Double> best =
                stretches.stream().collect(Collectors.toMap(Span::instrument, Span::rate, Math::max));
        return new Channels(stretches.stream()
                .filter(stretch ->
                        stretch.rate() >= Math.min(wanted, ALIKE * best.getOrDefault(stretch.instrument(), 0.0)))
                .toList());
    }

    /** When any channel was recorded. */
    List<Interval> times() {
        return Intervals.union(stretches.stream().map(Span::times).toList());
    }

    /** What was recorded in some times. */
    Channels within(Interval times) {
        return new Channels(stretches.stream()
                .flatMap(stretch -> stretch.within(times).stream())
                .toList());
    }

    /** The same, with some times of one channel left out. */
    Channels without(String name, Interval times) {
        return new Channels(stretches.stream()
                .flatMap(stretch -> stretch.instrument().equals(name)
                        ? Intervals.difference(List.of(stretch.times()), List.of(times)).stream()
                                .flatMap(part -> stretch.within(part).stream())
                        : Stream.of(stretch))
                .toList());
    }

    /**
     * Those that a model has. If it has one, and there is one here, their names need not agree.
     *
     * @throws InputException if there is none
     */
    Channels matching(List<String> wanted, Progress progress) {
        List<String> names = names();
        if (names.size() == 1 && wanted.size() == 1 && !names.equals(wanted)) {
            progress.note("The model's channel is " + wanted.get(0) + ", but " + names.get(0)
                    + " is searched, as the only one here.");
            return new Channels(stretches.stream()
                    .map(stretch -> stretch.renamed(wanted.get(0)))
                    .toList());
        }
        List<String> others =
                names.stream().filter(name -> !wanted.contains(name)).toList();
        if (others.size() == names.size()) {
            throw new InputException(stretches.get(0).location() + " has none of the model's channels. The model has "
                    + listed(wanted) + ", and the recordings have " + listed(names)
                    + ". Name the columns as they were named for the fit, or a file of one channel with NAME=FILE.");
        }
        if (names.size() != wanted.size() && names.stream().allMatch(name -> name.matches("[0-9]+"))) {
            progress.note(
                    "The channels have no names, so they are matched to the model's by their order; but there are "
                            + names.size() + ", and the model has " + wanted.size() + ".");
        }
        if (!others.isEmpty()) {
            progress.note("These channels are not in the model, and are left out: " + listed(others) + ".");
        }
        return new Channels(stretches.stream()
                .filter(stretch -> wanted.contains(stretch.instrument()))
                .toList());
    }

    /** A sentence for each text that some channels' caveats have, with those channels and all its times. */
    static List<String> describe(Map<String, List<Caveat>> byChannel, boolean dated) {
        Map<String, Set<String>> channels = new LinkedHashMap<>();
        Map<String, List<Interval>> times = new HashMap<>();
        byChannel.forEach((channel, own) -> own.forEach(caveat -> {
            channels.computeIfAbsent(caveat.text(), unused -> new LinkedHashSet<>())
                    .add(channel);
            times.computeIfAbsent(caveat.text(), unused -> new ArrayList<>()).addAll(caveat.times());
        }));
        return channels.entrySet().stream()
                .map(one -> (one.getValue().size() == 1 ? "Channel " : "Channels ")
                        + listed(List.copyOf(one.getValue())) + ", "
                        + Dates.listed(Intervals.union(times.getOrDefault(one.getKey(), List.of())), dated) + ": "
                        + one.getKey())
                .toList();
    }
}
