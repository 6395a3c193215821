package org.tpopt.scan.follow;

import java.util.List;
import java.util.SplittableRandom;
import org.tpopt.scan.model.TemplatePoint;

/** The members of a family that are like one template, with their prior. */
interface Neighbourhood {
    /**
     * Takes the sharpness b of exp(-b mismatch), which weighs the members. A peak's likelihood falls about as that does
     * with b its squared SNR.
     */
    static Neighbourhood of(BinnedFamily family, BinnedFamily.Prior prior, TemplatePoint centre, double sharpness) {
        return family.model.charts().isEmpty()
                ? new ExampleNeighbourhood(family, prior, centre)
                : new ChartNeighbourhood(family, prior, centre, sharpness);
    }

    /** The logarithm of the share of the prior that is here. */
    double logPrior();

    /** At most {@code count} templates, a weighted sum over which stands for the sum over the prior. */
    List<CommonTemplate> draw(int count, SplittableRandom random);
}
