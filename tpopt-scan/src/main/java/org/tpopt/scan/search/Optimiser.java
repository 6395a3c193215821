package org.tpopt.scan.search;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.model.Links;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.model.Template;

/** Climbs the exact SNR over template, time and phase, from neighbour to neighbour. For one thread. */
public final class Optimiser {
    private static final int MAX_STEPS = 32;

    /** An excursion is a signal if a template leaves less than this fraction of its energy. */
    private static final double UNEXPLAINED = 0.05;

    private final ScanModel model;
    private final Whitened data;
    private final Map<Integer, Snippet> snippets = new HashMap<>();

    public Optimiser(ScanModel model, Whitened data) {
        this.model = model;
        this.data = data;
    }

    /** Whether the loud excursion whose largest sample is {@code peak} is a member of the family. */
    public boolean explains(int peak) {
        Candidate best = new Candidate(0, peak, 0);
        for (Links cell : model.cells()) {
            Snippet snippet = load(cell.templates()[0], peak);
            // Whitening moves the largest sample by a few cycles.
            for (int shift = -12; shift <= 24; shift += 6) {
                Candidate tried = snippet.optimise(cell.templates()[0], peak + shift);
                best = tried.snr() > best.snr() ? tried : best;
            }
        }
        Trigger trigger = refine(best, 0);
        Template template = model.templates().get(trigger.template());
        double margin = data.whitener().segment() / 16.0;
        double excess = 0;
        double variance = data.whitener().variance();
        float[] samples = data.samples();
        int end = (int) Math.min(samples.length, peak + template.after() * data.rate() + margin);
        for (int i = (int) Math.max(0, peak - template.before() * data.rate() - margin); i < end; i++) {
            excess += (double) samples[i] * samples[i] - variance;
        }
        return trigger.snr() * trigger.snr() > (1 - UNEXPLAINED) * excess;
    }

    /** The whitened waveform that a trigger stands for, at samples {@code from} up to {@code to} of the data. */
    public double[] recovered(Trigger trigger, int from, int to) {
        Snippet snippet = load(trigger.template(), data.sample(trigger.time()));
        return part(snippet, snippet.recovered(trigger), from, to);
    }

    /** The whitened data at those samples, without the high frequencies at which the trigger has little but noise. */
    public double[] inBand(Trigger trigger, int from, int to) {
        Snippet snippet = load(trigger.template(), data.sample(trigger.time()));
        return part(snippet, snippet.inBand(trigger), from, to);
    }

    private static double[] part(Snippet snippet, double[] whole, int from, int to) {
        double[] part = new double[to - from];
        for (int i = Math.max(from, snippet.origin()); i < Math.min(to, snippet.origin() + whole.length); i++) {
            part[i - from] = whole[i - snippet.origin()];
        }
        return part;
    }

    /** Optimises time and phase, and the template too if the SNR then reaches {@code climbFrom}. */
    Trigger refine(Candidate candidate, double climbFrom) {
        Snippet snippet = load(candidate.template(), candidate.sample());
        Candidate best = snippet.optimise(candidate.template(), candidate.sample());
        if (best.snr() >= climbFrom) {
            Set<Integer> tried = new HashSet<>(Set.of(best.template()));
            for (int step = 0; step < MAX_STEPS; step++) {
                Candidate next = bestNeighbour(snippet, best, tried);
                if (next.template() == best.template()) {
                    break;
                }
                best = next;
            }
            if (best.template() != candidate.template()) {
                snippet = load(best.template(), best.sample());
            }
        }
        return snippet.trigger(best.template(), best.sample());
    }

    private Candidate bestNeighbour(Snippet snippet, Candidate from, Set<Integer> tried) {
        Candidate best = from;
        Links neighbours = model.templates().get(from.template()).neighbours();
        for (int i = 0; i < neighbours.size(); i++) {
            int template = neighbours.templates()[i];
            if (tried.add(template)) {
                Candidate next =
                        snippet.optimise(template, from.sample() + neighbours.delays()[i] * data.rate());
                best = next.snr() > best.snr() ? next : best;
            }
        }
        return best;
    }

    private Snippet load(int index, double sample) {
        Template template = model.templates().get(index);
        Snippet snippet =
                snippets.computeIfAbsent(Snippet.sizeFor(template, data), size -> new Snippet(model, data, size));
        snippet.load(template, sample);
        return snippet;
    }
}
