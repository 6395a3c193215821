package org.tpopt.scan.family;

import java.util.List;
import java.util.SplittableRandom;

/** The members of a family that are like one template, with their prior. */
public interface Neighbourhood {

    /** The logarithm of the share of the prior that is here. */
    double logPrior();

    /** At most {@code count} templates, a weighted sum over which stands for the sum over the prior. */
    List<CommonTemplate> draw(int count, SplittableRandom random);
}
