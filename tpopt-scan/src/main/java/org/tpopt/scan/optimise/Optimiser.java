package org.tpopt.scan.optimise;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.model.Links;
import org.tpopt.scan.model.Template;
import org.tpopt.scan.model.TemplateSet;

/**
 * The solver for the template: climbs the {@link SnrObjective} from neighbour to neighbour, with the {@link TimeSolver}
 * at each. For one thread.
 */
final class Optimiser {
    private static final int MAX_STEPS = 32;

    private final TemplateSet model;
    private final Whitened data;
    private final Map<Integer, SnrObjective> objectivesBySize = new HashMap<>();
    private final TimeSolver time = new TimeSolver();

    Optimiser(TemplateSet model, Whitened data) {
        this.model = model;
        this.data = data;
    }

    /** The template that best fits the loud excursion whose largest sample is {@code peak}. */
    SnrPeak bestAt(int peak) {
        Candidate best = new Candidate(0, peak, 0);
        for (int anchor : model.anchors()) {
            SnrObjective objective = load(anchor, peak);
            // Whitening moves the largest sample by a few cycles.
            for (int shift = -12; shift <= 24; shift += 6) {
                Candidate tried = time.maximise(objective, anchor, peak + shift);
                best = tried.snr() > best.snr() ? tried : best;
            }
        }
        return refine(best, 0);
    }

    /** Optimises time and phase, and the template too if the SNR then reaches {@code climbFrom}. */
    SnrPeak refine(Candidate candidate, double climbFrom) {
        SnrObjective objective = load(candidate.template(), candidate.sample());
        Candidate best = time.maximise(objective, candidate.template(), candidate.sample());
        if (best.snr() >= climbFrom) {
            Set<Integer> tried = new HashSet<>(Set.of(best.template()));
            for (int step = 0; step < MAX_STEPS; step++) {
                Candidate next = bestNeighbour(objective, best, tried);
                if (next.template() == best.template()) {
                    break;
                }
                best = next;
            }
            if (best.template() != candidate.template()) {
                objective = load(best.template(), best.sample());
            }
        }
        return objective.measure(best.template(), best.sample());
    }

    private Candidate bestNeighbour(SnrObjective objective, Candidate from, Set<Integer> tried) {
        Candidate best = from;
        Links neighbours = model.templates().get(from.template()).neighbours();
        for (int i = 0; i < neighbours.size(); i++) {
            int template = neighbours.templates()[i];
            if (tried.add(template)) {
                Candidate next = time.maximise(
                        objective, template, from.sample() + neighbours.delays()[i] * data.rate());
                best = next.snr() > best.snr() ? next : best;
            }
        }
        return best;
    }

    /** The objective on the data around a template whose peak is at {@code sample}. */
    private SnrObjective load(int index, double sample) {
        Template template = model.templates().get(index);
        SnrObjective objective = objectivesBySize.computeIfAbsent(
                Snippet.sizeFor(template, data), size -> new SnrObjective(model, new Snippet(data, size)));
        objective.snippet.load(template, sample);
        return objective;
    }
}
