package org.tpopt.scan.family;

import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Weights;

/** A family as the follow-up sees it: on {@link CoarseBins}. It does not depend on the noise. Immutable. */
public final class BinnedFamily {
    public final TemplateFamily model;
    public final CoarseBins bins;
    public final List<BinnedTemplate> templates;

    /** For each template, the logarithm of the sum of its weights. */
    final double[] logTotals;

    public BinnedFamily(TemplateFamily model) {
        this.model = model;
        bins = new CoarseBins(model.band());
        templates = IntStream.range(0, model.templates().size())
                .mapToObj(i -> model.binned(i, bins))
                .toList();
        logTotals = templates.stream()
                .mapToDouble(one -> Weights.ofLogarithms(one.logWeights()).logSum())
                .toArray();
    }

    /** See {@link BinnedTemplate#harmonics}. */
    public List<Harmonic> harmonics(TemplatePoint point) {
        return templates.get(point.template()).harmonics(point);
    }

    /** The phase of any member of the family, in a new array. */
    public double[] phase(TemplatePoint point) {
        return templates.get(point.template()).phase(point);
    }
}
