package org.tpopt.scan.family;

import java.util.List;
import java.util.SplittableRandom;

/** The members of a family that are like one template, with their prior. */
public interface Neighbourhood {

    /** Finds those of the members that belong to one stored template. For one thread. */
    interface Finder {
        /**
         * The members that are like one, weighted by the prior and by exp(-b mismatch). A peak's likelihood falls about as
         * that does, if the {@code sharpness} b is its squared SNR.
         */
        Neighbourhood around(TemplatePoint centre, double sharpness);
    }

    /** The logarithm of the share of the prior that is here. */
    double logPrior();

    /** At most {@code count} templates, a weighted sum over which stands for the sum over the prior. */
    List<CommonTemplate> draw(int count, SplittableRandom random);
}
