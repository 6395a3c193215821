package org.tpopt.scan.follow;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.model.Links;
import org.tpopt.scan.model.TemplatePoint;

/** The examples that a few steps from neighbour to neighbour reach. */
record ExampleNeighbourhood(BinnedFamily family, BinnedFamily.Prior prior, TemplatePoint centre)
        implements Neighbourhood {
    @Override
    public double logPrior() {
        return Weights.ofLogarithms(nearest(1 + neighbours(centre.template()).size()).stream()
                        .mapToDouble(CommonTemplate::logWeight)
                        .toArray())
                .logSum();
    }

    @Override
    public List<CommonTemplate> draw(int count, SplittableRandom random) {
        return nearest(count);
    }

    private List<CommonTemplate> nearest(int count) {
        List<CommonTemplate> found = new ArrayList<>(List.of(term(centre.template(), 0)));
        Set<Integer> seen = new HashSet<>(Set.of(centre.template()));
        for (int from = 0; from < found.size(); from++) {
            Links links = neighbours(found.get(from).point().template());
            for (int i = 0; i < links.size() && found.size() < count; i++) {
                if (seen.add(links.templates()[i])) {
                    found.add(term(links.templates()[i], found.get(from).delay() + links.delays()[i]));
                }
            }
        }
        return found;
    }

    private Links neighbours(int template) {
        return family.model.templates().get(template).neighbours();
    }

    private CommonTemplate term(int template, double delay) {
        return new CommonTemplate(
                TemplatePoint.example(template),
                delay,
                family.templates.get(template).logWeights()[0] + prior.logScales()[template]);
    }
}
