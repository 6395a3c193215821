package org.tpopt.scan.network.follow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.SnrPeak;

/**
 * What the harmonics beside the dominant one add to a {@link CoherentSum}: the mean of their {@link HarmonicMatch} over that
 * sum's terms. For one thread.
 */
final class HarmonicSum {
    /** The terms that are drawn. */
    private static final int DRAWS = 48;

    private final HarmonicFilters filters;
    private final List<CommonTemplate> templates;
    private final Map<Integer, HarmonicFilters.WholeTemplate> wholes = new HashMap<>();

    /**
     * The sum, at zero lag or in one slide.
     *
     * @param shared what it adds to the log likelihood ratio, beyond the gain in each instrument alone
     * @param peaks the dominant harmonic's measurement in each instrument, with what the whole waveform adds to it there
     */
    record Gains(double shared, List<SnrPeak> peaks) {}

    HarmonicSum(HarmonicFilters filters, List<CommonTemplate> templates) {
        this.filters = filters;
        this.templates = templates;
    }

    /** Takes each instrument's data and its measurement. One that was set aside has no part in it, and one that has its whole
     * waveform already keeps that. */
    Gains of(CoherentSum sum, List<Heterodyne.BinnedData> data, List<SnrPeak> peaks, SplittableRandom random) {
        int[] heard = IntStream.range(0, data.size())
                .filter(d -> !peaks.get(d).isSetAside())
                .toArray();
        List<CoherentSum.DrawnTerm> terms = sum.draw(DRAWS, random);
        double[] gains = new double[terms.size()];
        double[][] ownGains = new double[data.size()][terms.size()];
        int best = 0;
        HarmonicMatch[] bestMatches = {};
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < terms.size(); i++) {
            CoherentSum.DrawnTerm term = terms.get(i);
            HarmonicMatch[] matches = new HarmonicMatch[data.size()];
            for (int d : heard) {
                matches[d] = data.get(d).match(filters, whole(term), term.lags()[d]);
                ownGains[d][i] = term.logShare() + matches[d].marginal().gain();
            }
            HarmonicMatch all = Arrays.stream(heard)
                    .mapToObj(d -> matches[d])
                    .reduce(HarmonicMatch::plus)
                    .orElseThrow();
            double gain = all.marginal().gain();

            gains[i] = term.logShare() + gain;
            if (all.squaredSnr() / 2 + gain > most) {
                most = all.squaredSnr() / 2 + gain;
                best = i;
                bestMatches = matches;
            }
        }
        double shared = Weights.ofLogarithms(gains).logSum();
        double trust = 1;
        List<SnrPeak> measured = new ArrayList<>(peaks);
        for (int d : heard) {
            CoherentSum.DrawnTerm term = terms.get(best);
            double ownGain = Weights.ofLogarithms(ownGains[d]).logSum();
            shared -= Math.max(0, ownGain);
            if (peaks.get(d).whole().isEmpty()) {
                measured.set(
                        d,
                        data.get(d)
                                .withWhole(
                                        peaks.get(d), whole(term), term.lags()[d], bestMatches[d].marginal(), ownGain));
            }
            trust = Math.min(trust, measured.get(d).whole().orElseThrow().trust());
        }
        return new Gains(Math.min(shared, trust * shared), measured);
    }

    private HarmonicFilters.WholeTemplate whole(CoherentSum.DrawnTerm term) {
        return wholes.computeIfAbsent(term.template(), k -> filters.new WholeTemplate(templates.get(k)));
    }
}
