package org.tpopt.scan.marks;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses again the signals that fit poorly or nearly coincide. A {@link PairSearch} proposes others in their place, each
 * proposal is fitted in full, and the one with the best posterior stays. For one thread.
 */
final class Untangler {
    /** Two signals are tangled if they begin within this share of a template, and their envelopes overlap by the next. */
    private static final double TANGLED_LENGTHS = 0.25;

    private static final double TANGLED_OVERLAP = 0.2;

    /** One by itself fits poorly if it leaves this share of its energy, or its amplitude has this {@link Variety#surprise}. */
    private static final double POOR_FIT_SHARE = 0.01;

    private static final double POOR_SURPRISE = 7;

    /** The fits, of one and the other in turn, that a pair gets. */
    private static final int TURNS = 4;

    /** A proposal must lower the cost by this much, or the same two would replace themselves for ever. */
    private static final double LEAST_SAVING = 1;

    private final MarkedModel model;
    private final ConditionedChannels data;
    private final TemplateChooser chooser;
    private final FoundSignals found;
    private final PairSearch pairs;
    private final double threshold;

    Untangler(
            MarkedModel model,
            ConditionedChannels data,
            TemplateChooser chooser,
            FoundSignals found,
            double threshold) {
        this.model = model;
        this.data = data;
        this.chooser = chooser;
        this.found = found;
        this.threshold = threshold;
        pairs = new PairSearch(model, data, chooser);
    }

    /** Looks wherever the data have changed since so many changes. */
    void untangle(int since) {
        for (FittedSignal signal : found.all().stream()
                .filter(one -> found.hasChanged(one.start, since))
                .toList()) {
            List<FittedSignal> near = found.near(signal, TANGLED_LENGTHS);
            if (!near.contains(signal)) {
                continue;
            }
            Optional<FittedSignal> partner = near.stream()
                    .filter(other -> !other.equals(signal) && other.overlap(signal) > TANGLED_OVERLAP)
                    .max(Comparator.comparingDouble(other -> other.overlap(signal)));
            // Two are chosen again once, from the louder.
            if (partner.map(other -> other.energy < signal.energy)
                    .orElseGet(() -> signal.leftover() > POOR_FIT_SHARE * signal.energy
                            || chooser.surprise(signal) > POOR_SURPRISE)) {
                chooseAgain(Stream.concat(Stream.of(signal), partner.stream()).toList());
            }
        }
    }

    private void chooseAgain(List<FittedSignal> tangled) {
        int start = tangled.get(0).start;
        List<FittedSignal> best = List.of();
        double least = cost(tangled, start) - LEAST_SAVING;
        tangled.forEach(signal -> signal.add(1));
        for (List<PairSearch.Placement> proposal : pairs.around(tangled.get(0))) {
            List<FittedSignal> tried = fitTogether(proposal);
            double cost = cost(tried, start);
            tried.forEach(signal -> signal.add(1));
            if (!tried.isEmpty() && cost < least) {
                least = cost;
                best = tried;
            }
        }
        tangled.forEach(signal -> signal.add(-1));
        if (!best.isEmpty()) {
            tangled.forEach(found::remove);
            best.forEach(found::insert);
        }
    }
    /** Fits each in turn with the others subtracted, at first as they were proposed. They are left subtracted. */
    private List<FittedSignal> fitTogether(List<PairSearch.Placement> proposal) {
        Deque<FittedSignal> fitted = new ArrayDeque<>();
        proposal.forEach(one -> fitted.add(placed(one)));
        fitted.forEach(signal -> signal.add(-1));
        for (int turn = 0; turn < (proposal.size() == 1 ? 1 : TURNS) && !fitted.isEmpty(); turn++) {
            FittedSignal signal = fitted.remove();
            signal.add(1);
            chooser.fit(signal.match.template(), signal.start).ifPresent(again -> {
                again.add(-1);
                fitted.add(again);
            });
        }
        return List.copyOf(fitted);
    }
    /** Minus twice the log posterior of some signals that are subtracted, around a sample, but for a constant. */
    private double cost(List<FittedSignal> signals, int start) {
        int length = model.layout().length();
        int from = Math.max(0, start - length / 2);
        int count = Math.min(2 * length, data.count() - from);
        double cost = 0;
        for (Optional<ChannelData> channel : data.channels()) {
            cost += channel.isPresent()
                    ? channel.get().energy(from, count) / channel.get().noise(from + count / 2)
                    : 0;
        }
        for (FittedSignal signal : signals) {
            cost += threshold * threshold + chooser.surprise(signal);
        }
        return cost;
    }
    /** A template's mean as it was proposed, with no fit. */
    private FittedSignal placed(PairSearch.Placement placement) {
        ChannelTemplate template = chooser.template(placement.template());
        List<FittedSignal.PlacedWindow> windows = template.windows().stream()
                .map(window -> new FittedSignal.PlacedWindow(
                        window, data.channel(window.channel()), placement.start() + window.from()))
                .toList();
        double[] weights =
                new double[model.templates().get(placement.template()).basis().size()];
        weights[0] = 1;
        return new FittedSignal(
                template,
                new MarkMatch(0, placement.template(), "", 0, 0, 1, 0, 0, 0, 0, 0, List.of()),
                placement.start(),
                windows,
                weights,
                placement.amplitude(),
                0,
                0);
    }
}
