package org.tpopt.scan.marks;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.Links;

/** Fits the best of the templates that the anchors' responses at one time point to. For one thread. */
final class TemplateChooser {
    /** A guess with under this share of another's gain is its sidelobe, or the wrong anchor's. */
    static final double RIVAL_SHARE = 0.4;

    /** A mark's own template is one that has more than this share of its examples from it. */
    private static final double OWN_SHARE = 1 / 3.0;

    /**
     * The power to which a template's prior is raised. What a real signal leaves of its template is not white, so the likelihood
     * counts it about twice. With 1, 2% of the normal beats of MIT-BIH record 100 went to its four atrial marks.
     */
    private static final double PRIOR_POWER = 2;

    /** A cell's anchor may match a signal that begins at a sample. */
    record Guess(Links cell, int start) {
        int anchor() {
            return cell.templates()[0];
        }
    }

    final MatchCriteria criteria;
    private final MarkedModel model;
    private final ConditionedChannels data;
    private final ChannelFit fit;
    private final double threshold;
    private final boolean leaveOneOut;
    private final List<Optional<ChannelFilter>> filters;
    private final @Nullable ChannelTemplate[] templates;

    /** If {@code leaveOneOut}, no template is fitted at a mark that is mostly what it was made of. */
    TemplateChooser(MarkedModel model, ConditionedChannels data, double threshold, boolean leaveOneOut) {
        this.model = model;
        this.data = data;
        this.threshold = threshold;
        this.leaveOneOut = leaveOneOut;
        criteria = model.criteria();
        fit = new ChannelFit(data, model);
        filters = data.filters();
        templates = new ChannelTemplate[model.templates().size()];
    }

    /** A template, as these data are filtered. */
    ChannelTemplate template(int index) {
        ChannelTemplate template = templates[index];
        if (template == null) {
            MarkTemplate stored = model.templates().get(index);
            // Only a mean of many is clean enough beyond its window.
            boolean tailed = criteria.collide() && criteria.freedom() == PhaseFreedom.NONE && stored.marks().length > 1;
            template = ChannelTemplate.of(stored, model.layout(), filters, criteria.freedom(), tailed);
            templates[index] = template;
        }
        return template;
    }

    /** The log likelihood ratio of an anchor in Gaussian noise, at the best amplitude that it may have. */
    double gain(Links cell, double snr, double norm) {
        double size = hasBounds(cell) ? criteria.allowed(snr / norm, variety(cell)) * norm : Math.max(0, snr);
        return size * (snr - size / 2);
    }

    /** The bounds on the amplitude say nothing of an anchor that stands for templates of other sizes. */
    boolean hasBounds(Links cell) {
        return criteria.subtracts() && cell.size() == 1;
    }

    Variety variety(Links cell) {
        return model.templates().get(cell.templates()[0]).variety();
    }

    ChannelFit.Glance glance(int template, int start) {
        return fit.glance(template(template), start);
    }

    /** One template's fit, if it reaches the threshold. */
    Optional<FittedSignal> fit(int template, int start) {
        return isBarred(template, start)
                ? Optional.empty()
                : fit.fit(template(template), template, start, threshold)
                        .filter(signal -> signal.match.stat() >= threshold);
    }

    /** The best fit that reaches the threshold, in the data as they are now. */
    Optional<FittedSignal> best(List<Guess> guesses) {
        double[] gains = new double[guesses.size()];
        double most = 0;
        for (int i = 0; gains.length > 1 && i < gains.length; i++) {
            Guess guess = guesses.get(i);
            ChannelFit.Glance glance = glance(guess.anchor(), guess.start);
            gains[i] = gain(guess.cell, glance.snr(), glance.norm());
            most = isBarred(guess.anchor(), guess.start) ? most : Math.max(most, gains[i]);
        }
        Optional<FittedSignal> best = Optional.empty();

        for (int i = 0; i < gains.length; i++) {
            Links cell = guesses.get(i).cell;
            for (int member = 0; (i == 0 || gains[i] >= RIVAL_SHARE * most) && member < cell.size(); member++) {
                int index = cell.templates()[member];
                int start = guesses.get(i).start + model.layout().samples(cell.delays()[member]);
                Optional<FittedSignal> fitted = fit(index, start);
                if (fitted.isPresent() && (best.isEmpty() || logOdds(fitted.get()) > logOdds(best.get()))) {
                    best = fitted;
                }
            }
        }
        best.ifPresent(signal -> signal.rivals = guesses);
        return best;
    }

    /**
     * A template is as likely as it has marks. Where signals collide, each has a chart, and their sizes tell them apart too.
     * Elsewhere a chart is let off the cost of its freedom, since the signals like a single mark vary too, and that pays nothing.
     */
    private double logOdds(FittedSignal signal) {
        double logPrior =
                Math.log(model.templates().get(signal.match.template()).marks().length);
        return signal.match.stat() * signal.match.stat() / 2
                + (criteria.collide() ? logPrior - surprise(signal) / 2 : PRIOR_POWER * logPrior + signal.freedomCost);
    }

    /** See {@link Variety#surprise}. */
    double surprise(FittedSignal signal) {
        return model.templates()
                .get(signal.match.template())
                .variety()
                .surprise(signal.match.amplitude(), signal.weights);
    }

    private boolean isBarred(int template, int start) {
        if (!leaveOneOut) {
            return false;
        }
        double[] marks = model.templates().get(template).marks();
        double time = data.markTime(start);
        double reach = model.layout().seconds();
        int first = Quantiles.firstFrom(marks, time - reach);
        int end = Quantiles.firstFrom(marks, time + reach);
        return end - first > OWN_SHARE * marks.length;
    }
}
