package org.tpopt.scan.family;

/** A stored template on the {@link CoarseBins}. */
public interface BinnedTemplate {
    /** At unit energy. The members that belong to the template share it. */
    double[] amplitude();

    /** The prior, at unit sensitivity, of each example that it keeps. */
    double[] logWeights();

    /** The phase of a member that belongs to it, in a new array. */
    double[] phase(TemplatePoint point);
}
