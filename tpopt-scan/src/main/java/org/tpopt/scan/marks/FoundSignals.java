package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.tpopt.scan.family.Links;

/**
 * The signals that a search has found so far, which are subtracted from its data. A new one is fitted together with
 * those that it overlaps, and is refused if it may be no more than what they leave behind. For one thread.
 */
final class FoundSignals {
    /** Two signals are fitted together if their envelopes overlap by this much. */
    private static final double LEAST_OVERLAP = 0.02;

    /** The rounds in which each of them is fitted again, with the others subtracted. */
    private static final int JOINT_ROUNDS = 2;

    /** The share of its energy that a signal may leave in the shape of another template at the same place: real earthquakes leave so much. */
    private static final double LEFT_BY_MARK_SHARE = 0.4;

    /** The same for a chart, which fits more closely. */
    private static final double LEFT_BY_CHART_SHARE = 0.1;

    /** Two signals are in one place if their envelopes overlap by this much. */
    private static final double SAME_OVERLAP = 0.5;

    /** Their templates are alike there from this match. */
    private static final double SAME_MATCH = 0.25;

    private final MarkedModel model;
    private final TemplateChooser chooser;
    private final int length;

    /** By their first sample, in steps of a template's length. */
    private final List<List<FittedSignal>> signals;

    /** For each of those steps, how many changes had been made when the data there last changed. */
    private final int[] stamps;

    private int changes;

    FoundSignals(MarkedModel model, ConditionedChannels data, TemplateChooser chooser) {
        this.model = model;
        this.chooser = chooser;

        length = model.layout().length();
        stamps = new int[data.count() / length + 2];
        signals = Stream.<List<FittedSignal>>generate(ArrayList::new)
                .limit(stamps.length)
                .toList();
    }
    /** How often the data have changed. */
    int changes() {
        return changes;
    }
    /** Whether they have changed, since so many changes, for a template that begins at a sample. */
    boolean hasChanged(int start, int since) {
        return Math.max(stamps[step(start)], stamps[step(start + length)]) > since;
    }

    /** Subtracts a signal, unless it is refused. Returns whether it did. */
    boolean offer(FittedSignal signal) {
        if (!chooser.criteria.subtracts()) {
            return signals.get(step(signal.start)).add(signal);
        }
        List<FittedSignal> joint = new ArrayList<>();
        double explained = 0;
        signal.add(-1);
        for (FittedSignal other : near(signal, 1)) {
            double overlap = other.overlap(signal);
            explained += overlap > SAME_OVERLAP && areOne(signal, other)
                    ? Double.POSITIVE_INFINITY
                    : overlap == 0 ? 0 : mayLeave(other, overlap);
            if (overlap > LEAST_OVERLAP) {
                joint.add(other);
            }
        }
        if (signal.energy < explained) {
            signal.add(1);
            return false;
        }
        list(signal);
        joint.add(signal);
        for (int round = 0; joint.size() > 1 && round < JOINT_ROUNDS; round++) {
            joint = joint.stream()
                    .flatMap(one -> fitAgain(one, one.rivals).stream())
                    .toList();
        }
        return true;
    }
    /** Of two that are in one place. Where signals may have any size, two templates that are alike there can always share one. */
    private boolean areOne(FittedSignal one, FittedSignal other) {
        return chooser.criteria.isStereotyped()
                ? template(one).isOneKind(template(other))
                : one.template.match(other.template, other.start - one.start) > SAME_MATCH;
    }
    /** The squared SNR that another template could have in what a signal leaves, if their envelopes overlap so much. */
    private double mayLeave(FittedSignal signal, double overlap) {
        double share = template(signal).directions() > 0 ? LEFT_BY_CHART_SHARE : LEFT_BY_MARK_SHARE;
        // Stereotyped signals are too large to be made of that.
        return overlap * signal.misfit()
                + (chooser.criteria.isStereotyped()
                        ? 0
                        : share * signal.energy * Math.max(0, overlap - SAME_OVERLAP) / (1 - SAME_OVERLAP));
    }

    private MarkTemplate template(FittedSignal signal) {
        return model.templates().get(signal.match.template());
    }

    /** Fits each signal's template anew, and counts all the data as changed. */
    void fitAllAgain() {
        all().forEach(signal -> fitAgain(signal, List.of()));
        Arrays.fill(stamps, ++changes);
    }

    /** Puts the best of a signal's own template and some others in its place, if one still reaches the threshold. */
    private Optional<FittedSignal> fitAgain(FittedSignal was, List<TemplateChooser.Guess> others) {
        remove(was);
        int own = was.match.template();
        List<TemplateChooser.Guess> guesses = new ArrayList<>(
                List.of(new TemplateChooser.Guess(new Links(new int[] {own}, new float[1]), was.start)));
        for (TemplateChooser.Guess guess : others) {
            if (guess.anchor() != own || guess.cell().size() > 1 || Math.abs(guess.start() - was.start) > 1) {
                guesses.add(guess);
            }
        }
        Optional<FittedSignal> again = chooser.best(guesses);
        again.ifPresent(signal -> {
            signal.rivals = was.rivals;
            insert(signal);
        });
        return again;
    }

    /** Subtracts a signal, with no question. */
    void insert(FittedSignal signal) {
        signal.add(-1);
        list(signal);
    }

    private void list(FittedSignal signal) {
        signals.get(step(signal.start)).add(signal);
        stamp(signal);
    }

    /** Puts one back into the data. */
    void remove(FittedSignal signal) {
        signals.get(step(signal.start)).remove(signal);
        signal.add(1);
        stamp(signal);
    }

    private void stamp(FittedSignal signal) {
        changes++;
        stamps[step(signal.start)] = changes;
        stamps[step(signal.start + length)] = changes;
    }

    List<FittedSignal> all() {
        return signals.stream().flatMap(List::stream).toList();
    }

    /** Those that begin within some lengths of a template of a signal, which may be among them. */
    List<FittedSignal> near(FittedSignal signal, double lengths) {
        int reach = (int) (lengths * length);
        List<FittedSignal> near = new ArrayList<>();
        for (int at = step(signal.start - reach); at <= step(signal.start + reach); at++) {
            for (FittedSignal other : signals.get(at)) {
                if (Math.abs(other.start - signal.start) <= reach) {
                    near.add(other);
                }
            }
        }
        return near;
    }

    private int step(int sample) {
        return Math.max(0, Math.min(stamps.length - 1, sample / length));
    }

    /** Puts some back, and fits their neighbours again without them. */
    void drop(List<FittedSignal> some) {
        some.forEach(this::remove);
        some.stream()
                .flatMap(signal -> near(signal, 1).stream())
                .distinct()
                .toList()
                .forEach(signal -> fitAgain(signal, signal.rivals));
    }
    /** Measures something while the data hold a signal that was found, and none of the others. */
    <T> T alone(FittedSignal signal, Supplier<T> measurement) {
        if (!chooser.criteria.subtracts()) {
            return measurement.get();
        }
        signal.add(1);
        T measured = measurement.get();
        signal.add(-1);
        return measured;
    }
}
