package org.tpopt.scan.network.follow;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.TemplatePoint;

/**
 * The one template that has the largest network SNR in all of an event's instruments, each at its best allowed delay. It
 * is found by drawing templates around the best so far, as widely as the likelihood reaches.
 *
 * @param followed the candidate's template, by which the data were heterodyned
 * @param series gives some templates' SNRs in each instrument, the candidate's first
 */
record JointFit(Prior prior, TemplatePoint followed, Function<RatioFilters, List<SnrSeries>> series) {
    /** Nearly every event under this network SNR is noise, and gets only the best of the templates at hand. */
    private static final double REFINED_FROM_SNR = 7.5;

    /** Of drawing around the best template so far. Each round starts nearer, so few are needed. */
    private static final int ROUNDS = 3;

    /** Templates in a round: as many as a follow-up draws. */
    private static final int DRAWS = 256;

    /** A template with half its squared network SNR. */
    private record Scored(CommonTemplate template, double energy) {}

    /** Starts from the best of the candidate's own template and some others. */
    TemplatePoint best(List<CommonTemplate> atHand, SplittableRandom random) {
        Scored best = loudest(new CommonTemplate(followed, 0, 0), atHand.stream());
        for (int round = 0; round < ROUNDS && 2 * best.energy >= REFINED_FROM_SNR * REFINED_FROM_SNR; round++) {
            CommonTemplate centre = best.template;
            best = loudest(
                    centre,
                    prior.around(centre.point(), 2 * best.energy).draw(DRAWS, random).stream()
                            .map(drawn -> new CommonTemplate(drawn.point(), centre.delay() + drawn.delay(), 0)));
        }
        return best.template.point();
    }

    private Scored loudest(CommonTemplate first, Stream<CommonTemplate> others) {
        List<CommonTemplate> templates = Stream.concat(Stream.of(first), others).toList();
        List<SnrSeries> instruments = series.apply(new RatioFilters(prior.binned(), followed, templates));
        int reach = instruments.get(0).reach();
        Scored best = new Scored(first, 0);
        for (int k = 0; k < templates.size(); k++) {
            double[] energies = new double[2 * reach + 1];
            for (SnrSeries one : instruments) {
                one.addLoudest(k, reach, energies, 0);
            }
            double energy = Arrays.stream(energies).max().orElseThrow();
            best = energy > best.energy ? new Scored(templates.get(k), energy) : best;
        }
        return best;
    }
}
