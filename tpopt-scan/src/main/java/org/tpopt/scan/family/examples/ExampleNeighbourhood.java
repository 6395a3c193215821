package org.tpopt.scan.family.examples;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.Neighbourhood;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.TemplatePoint;

/** The examples that a few steps from neighbour to neighbour reach, starting at {@code centre}. */
record ExampleNeighbourhood(ExampleFamily family, Prior prior, int centre) implements Neighbourhood {
    @Override
    public double logPrior() {
        return Weights.ofLogarithms(nearest(1 + family.neighbours(centre).size()).stream()
                        .mapToDouble(CommonTemplate::logWeight)
                        .toArray())
                .logSum();
    }

    @Override
    public List<CommonTemplate> draw(int count, SplittableRandom random) {
        return nearest(count);
    }

    private List<CommonTemplate> nearest(int count) {
        List<CommonTemplate> found = new ArrayList<>(List.of(term(centre, 0)));
        Set<Integer> seen = new HashSet<>(Set.of(centre));
        for (int from = 0; from < found.size(); from++) {
            Links links = family.neighbours(found.get(from).point().template());
            for (int i = 0; i < links.size() && found.size() < count; i++) {
                if (seen.add(links.templates()[i])) {
                    found.add(term(links.templates()[i], found.get(from).delay() + links.delays()[i]));
                }
            }
        }
        return found;
    }

    private CommonTemplate term(int template, double delay) {
        return new CommonTemplate(
                TemplatePoint.example(template),
                delay,
                prior.binned().templates.get(template).logWeights()[0] + prior.logScales()[template]);
    }
}
