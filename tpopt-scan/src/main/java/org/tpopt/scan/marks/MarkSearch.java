package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Interruption;
import org.tpopt.scan.family.Links;

/**
 * The search of several channels with a model from marks. Each anchor is correlated with all the data. Where some respond,
 * loudest first, their templates are {@linkplain ChannelFit fitted}, and the best is {@linkplain FoundSignals subtracted}. What that
 * changes is searched again. For one thread.
 */
final class MarkSearch {
    /** An anchor responds at this share of the threshold: what is left when its peak falls between two samples. */
    private static final double RESPONSE_SHARE = 0.75;

    /** The further share at which it responds if it stands for other templates too: their usual least match with it. */
    private static final double CELL_RESPONSE_SHARE = 0.7;

    /** It responds from this share of the least amplitude, which is left where half the channels have lost the signal. */
    private static final double LEAST_AMPLITUDE_SHARE = 0.4;

    /** Responses are rivals for one signal if they are within this share of the window. */
    private static final double RIVAL_WINDOWS = 0.5;

    /** Their templates must also share their channels this much. */
    private static final double LEAST_SHARING = 0.5;

    /** The most rivals that are tried, the best first, where a signal that they hide would be found later. */
    private static final int MOST_RIVALS = 6;

    /** The most times that the data are screened. Each finds what the signals of the last one hid. */
    private static final int MOST_ROUNDS = 5;

    /** A response that has lost to so many others is given up until the next round. */
    private static final int MOST_LOSSES = 2;

    /** If subtracting the signals leaves less than this share of the noise, all is measured again against that. */
    private static final double LOWER_NOISE_SHARE = 0.99;

    /** An anchor's response, as it was when the data had changed so many times. */
    private static final class MarkResponse {
        final TemplateChooser.Guess guess;
        double gain;
        int changes;
        boolean spent;
        int losses;

        MarkResponse(TemplateChooser.Guess guess, double gain, int changes) {
            this.guess = guess;
            this.gain = gain;
            this.changes = changes;
        }
    }

    final TemplateChooser chooser;
    final FoundSignals found;
    private final SignalJudge judge;
    private final MarkedModel model;
    private final ConditionedChannels data;
    private final double threshold;

    /** If {@code leaveOneOut}, no template is fitted at a mark that is mostly what it was made of. */
    MarkSearch(MarkedModel model, ConditionedChannels data, double threshold, boolean leaveOneOut) {
        this.model = model;
        this.data = data;
        this.threshold = threshold * model.criteria().unknownShare();
        chooser = new TemplateChooser(model, data, this.threshold, leaveOneOut);
        found = new FoundSignals(model, data, chooser);
        judge = new SignalJudge(model, found, threshold);
    }

    /** The signals that reach the threshold, in order of time, and only the best within {@code separation} seconds. It runs once. */
    List<FittedSignal> run(double separation) {
        ChannelScreen screen = new ChannelScreen(data);
        Untangler untangler = new Untangler(model, data, chooser, found, threshold);
        double seconds = RIVAL_WINDOWS * model.layout().seconds();
        int reach = model.layout().samples(model.criteria().subtracts() ? seconds : Math.min(seconds, separation / 2));
        BitSet wanted = new BitSet();
        wanted.set(0, data.count());
        for (int round = 0; round < MOST_ROUNDS && !wanted.isEmpty(); round++) {
            int before = found.changes();
            screen.load(wanted);
            pursue(responses(screen, wanted), reach);
            // The signals may have been so many that they raised the noise's level. Solitary ones are ranked against
            // that.
            if (round == 0
                    && found.changes() > 0
                    && !model.criteria().solitary()
                    && data.measureNoise() < LOWER_NOISE_SHARE) {
                found.fitAllAgain();
            }
            if (model.criteria().collide()) {
                untangler.untangle(before);
            }
            int length = model.layout().length();
            for (int start = 0; start < data.count(); start += length) {
                wanted.set(start, start + length, found.hasChanged(start, before));
            }
        }
        return Clusters.loudest(
                judge.listed(), signal -> signal.match.time(), signal -> signal.match.stat(), separation);
    }

    /** A signal's row of the catalogue. */
    MarkMatch match(FittedSignal signal, boolean byChannel) {

        return signal.match.with(
                judge.isUnknown(signal) ? MarkMatch.UNKNOWN : signal.match.label(),
                model.criteria().subtracts() ? signal.likeness() : 1,
                byChannel ? found.alone(signal, () -> new ArrivalMeter(model, data).of(signal)) : List.of());
    }

    /** In order of time. */
    private List<MarkResponse> responses(ChannelScreen screen, BitSet wanted) {
        List<MarkResponse> responses = new ArrayList<>();
        for (Links cell : model.cells()) {
            Interruption.check();
            screen.search(
                    chooser.template(cell.templates()[0]),
                    model.criteria().freedom(),
                    leastSnr(cell),
                    leastAmplitude(cell),
                    (sample, snr, norm) -> {
                        if (wanted.get(sample)) {
                            responses.add(new MarkResponse(
                                    new TemplateChooser.Guess(cell, sample),
                                    chooser.gain(cell, snr, norm),
                                    found.changes()));
                        }
                    });
        }
        // Lanes report out of order, and each anchor has one response at a sample.
        responses.sort(
                Comparator.comparingLong(one -> ((long) one.guess.start() << Integer.SIZE) + one.guess.anchor()));
        return responses;
    }

    private double leastSnr(Links cell) {
        return RESPONSE_SHARE * threshold * (cell.size() > 1 ? CELL_RESPONSE_SHARE : 1);
    }

    private double leastAmplitude(Links cell) {
        return chooser.hasBounds(cell)
                ? LEAST_AMPLITUDE_SHARE * model.criteria().allowed(0, chooser.variety(cell))
                : 0;
    }

    /** A response whose data have changed is measured again, and waits its turn again. */
    private void pursue(List<MarkResponse> responses, int reach) {
        PriorityQueue<Integer> queue = new PriorityQueue<>((one, other) -> {
            int order = Double.compare(responses.get(other).gain, responses.get(one).gain);
            return order != 0 ? order : Integer.compare(one, other);
        });
        IntStream.range(0, responses.size()).forEach(queue::add);
        for (Integer index = queue.poll(); index != null; index = queue.poll()) {
            MarkResponse response = responses.get(index);
            if (response.spent) {
                continue;
            }
            if (found.hasChanged(response.guess.start(), response.changes)) {
                Links cell = response.guess.cell();
                ChannelFit.Glance glance = chooser.glance(response.guess.anchor(), response.guess.start());
                response.gain = chooser.gain(cell, glance.snr(), glance.norm());
                response.changes = found.changes();
                response.spent = glance.snr() < Math.max(leastSnr(cell), leastAmplitude(cell) * glance.norm());
            } else {
                List<MarkResponse> rivals = rivals(responses, index, reach);
                List<TemplateChooser.Guess> guesses =
                        rivals.stream().map(rival -> rival.guess).toList();
                Optional<FittedSignal> best = chooser.best(guesses).filter(found::offer);
                if (best.isEmpty() || !model.criteria().subtracts()) {
                    rivals.forEach(rival -> rival.spent |=
                            rival.gain >= TemplateChooser.RIVAL_SHARE * response.gain || best.isPresent());
                    response.spent = true;
                } else {
                    response.spent =
                            response.guess.anchor() == best.get().match.template() || ++response.losses > MOST_LOSSES;
                }
            }
            if (!response.spent) {
                queue.add(index);
            }
        }
    }

    /** A response, and then the others within some samples that may be of the same signal, the best first. */
    private List<MarkResponse> rivals(List<MarkResponse> responses, int index, int reach) {
        MarkResponse response = responses.get(index);
        ChannelTemplate anchor = chooser.template(response.guess.anchor());
        List<MarkResponse> rivals = new ArrayList<>();
        for (int direction = -1; direction <= 1; direction += 2) {
            for (int i = index + direction;
                    i >= 0
                            && i < responses.size()
                            && Math.abs(responses.get(i).guess.start() - response.guess.start()) <= reach;
                    i += direction) {
                MarkResponse other = responses.get(i);
                if (!other.spent
                        && other.gain > 0
                        && anchor.sharing(chooser.template(other.guess.anchor())) > LEAST_SHARING) {
                    rivals.add(other);
                }
            }
        }
        rivals.sort(Comparator.comparingDouble(rival -> -rival.gain));
        rivals.add(0, response);
        return model.criteria().subtracts() ? rivals.subList(0, Math.min(rivals.size(), MOST_RIVALS)) : rivals;
    }
}
