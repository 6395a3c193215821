package org.tpopt.scan.family.examples;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.Snippet;
import org.tpopt.scan.family.SnrObjective;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.TemplatePoint;

/**
 * The solver for the template: climbs the {@link SnrObjective} from neighbour to neighbour, with the {@link TimeSolver}
 * at each. For one thread.
 */
final class NeighbourClimb {

    /** A bound on a climb's cost. It starts from the best of a cell, so few go far. */
    private static final int MOST_STEPS = 32;

    private final ExampleFamily model;
    private final Whitened data;
    private final Map<Integer, SnrObjective> objectivesBySize = new HashMap<>();
    private final TimeSolver time = new TimeSolver();

    NeighbourClimb(ExampleFamily model, Whitened data) {
        this.model = model;
        this.data = data;
    }

    /** The template that best fits the loud excursion whose largest sample is {@code peak}. */
    SnrPeak bestAt(int peak) {
        TemplateGuess best = new TemplateGuess(0, peak, 0);
        for (int anchor : model.anchors()) {
            SnrObjective objective = load(anchor, peak);
            // Whitening moves the largest sample by a few cycles.
            for (int shift = -12; shift <= 24; shift += 6) {
                TemplateGuess tried = time.maximise(objective, anchor, peak + shift);
                best = tried.snr() > best.snr() ? tried : best;
            }
        }
        return refine(best, 0);
    }

    /** Optimises time and phase, and the template too if the SNR then reaches {@code climbFrom}. */
    SnrPeak refine(TemplateGuess candidate, double climbFrom) {
        SnrObjective objective = load(candidate.template(), candidate.sample());
        TemplateGuess best = time.maximise(objective, candidate.template(), candidate.sample());
        if (best.snr() >= climbFrom) {
            Set<Integer> tried = new HashSet<>(Set.of(best.template()));
            for (int step = 0; step < MOST_STEPS; step++) {
                TemplateGuess next = bestNeighbour(objective, best, tried);
                if (next.template() == best.template()) {
                    break;
                }
                best = next;
            }
            if (best.template() != candidate.template()) {
                objective = load(best.template(), best.sample());
            }
        }
        return objective.measure(TemplatePoint.example(best.template()), best.sample());
    }

    private TemplateGuess bestNeighbour(SnrObjective objective, TemplateGuess from, Set<Integer> tried) {
        TemplateGuess best = from;
        Links neighbours = model.neighbours(from.template());
        for (int i = 0; i < neighbours.size(); i++) {
            int template = neighbours.templates()[i];
            if (tried.add(template)) {
                TemplateGuess next = time.maximise(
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
