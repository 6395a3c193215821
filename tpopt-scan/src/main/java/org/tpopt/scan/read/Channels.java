package org.tpopt.scan.read;

import java.util.List;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;

/**
 * Channels that were recorded together, from any number of files and at any rates.
 *
 * @param stretches the unbroken ones of each channel, whose name each has as its instrument
 */
public record Channels(List<Span> stretches) {
    private static final int NAMES_SHOWN = 8;

    /**
     * Opens each input to learn its channels and times.
     *
     * @param problems gains a message for each input that cannot be opened
     * @throws InputException if none can
     */
    public static Channels of(
            List<LabelledInput> sources, OpenInputs inputs, List<String> problems, Progress progress) {
        return new Channels(Stretches.of(sources, inputs, problems, progress));
    }

    /** The first few names, and how many are left out. */
    public static String listed(List<String> names) {
        String shown = String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())));
        return names.size() > NAMES_SHOWN ? shown + " and " + (names.size() - NAMES_SHOWN) + " more" : shown;
    }

    /** In order. */
    public List<String> names() {
        return stretches.stream().map(Span::instrument).distinct().toList();
    }

    public List<Span> of(String name) {
        return stretches.stream()
                .filter(stretch -> stretch.instrument().equals(name))
                .toList();
    }

    /** The least rate of a channel; infinite if it is not here. */
    public double rate(String name) {
        return of(name).stream().mapToDouble(Span::rate).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** When any channel was recorded. */
    public List<Interval> times() {
        return Intervals.union(stretches.stream().map(Span::times).toList());
    }

    /** What was recorded in some times. */
    public Channels within(Interval times) {
        return new Channels(stretches.stream()
                .flatMap(stretch -> stretch.within(times).stream())
                .toList());
    }

    /**
     * Those that a model has. If it has one, and there is one here, their names need not agree.
     *
     * @throws InputException if there is none
     */
    public Channels matching(List<String> wanted, Progress progress) {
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
        if (!others.isEmpty()) {
            progress.note("These channels are not in the model, and are left out: " + listed(others) + ".");
        }
        return new Channels(stretches.stream()
                .filter(stretch -> wanted.contains(stretch.instrument()))
                .toList());
    }
}
