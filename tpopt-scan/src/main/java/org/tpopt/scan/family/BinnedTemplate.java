package org.tpopt.scan.family;

import java.util.List;

/** A stored template on the {@link CoarseBins}. */
public interface BinnedTemplate {
    /** At unit energy. The members that belong to the template share it. */
    double[] amplitude();

    /** The prior, at unit sensitivity, of each example that it keeps. */
    double[] logWeights();

    /** The phase of a member that belongs to it, in a new array. */
    double[] phase(TemplatePoint point);

    /** Such a member's harmonics beside the dominant one. Every template of a family has the same ones, or none. */
    default List<Harmonic> harmonics(TemplatePoint point) {
        return List.of();
    }
}
