package org.tpopt.scan.network.follow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.gw.SourceModel;

/**
 * The likelihood ratio of one signal in several instruments against Gaussian noise, summed over templates, time, sky,
 * orientation and distance. For a template with SNRs z and sensitivities s, and a source with responses r, let
 *
 * <pre>b = sum |s r|^2,   y = |sum z (s r)*| / sqrt(b)</pre>
 *
 * The sum over phase, and over distances that fill space evenly, is then about b^(3/2) y^-5 exp(y^2 / 2). The rest is
 * summed by importance sampling. A small share of the prior goes to <em>free</em> responses, which are any delay, phase
 * and amplitude, so that a wrong clock or sign costs a signal little. An instrument that is no known observatory has only those.
 *
 * @param logRatio up to a constant
 * @param template the term in which the instruments have most energy, with their {@code lags} there
 * @param terms for each template and lag of the first of the {@code series}, about its share of the sum
 */
record CoherentSum(double logRatio, int template, int[] lags, List<SnrSeries> series, Weights terms) {
    /**
     * A template at a lag in each instrument.
     *
     * @param logShare of the sum that it stands for
     */
    record DrawnTerm(int template, int[] lags, double logShare) {}

    /**
     * The share of the prior that goes to free responses. A signal that the sky cannot explain then loses at most
     * log(100).
     */
    private static final double FREE_PRIOR_SHARE = 0.01;

    /** The pairs of a template and a time that are drawn. With the next two, it trades the sum's scatter for its cost. */
    private static final int DRAWS = 32;

    /** The cells of the sky that are drawn for each pair. */
    private static final int DELAY_DRAWS = 2;

    /** The sources that are drawn in each of those. */
    private static final int SOURCE_DRAWS = 12;

    /**
     * Takes series in the geometry's order. Each reaches as far as the first does, and further by its allowed delay.
     */
    static CoherentSum of(
            List<CommonTemplate> templates, List<SnrSeries> series, Geometry geometry, SplittableRandom random) {
        int reach = series.get(0).reach();
        int times = 2 * reach + 1;
        // No source explains more than each instrument's own best delay does, so this bounds every term.
        double[] bounds = new double[templates.size() * times];
        for (int k = 0; k < templates.size(); k++) {
            Arrays.fill(bounds, k * times, (k + 1) * times, templates.get(k).logWeight());
            for (SnrSeries one : series) {
                one.addLoudest(k, reach, bounds, k * times);
            }
        }
        int best = 0;
        for (int i = 1; i < bounds.length; i++) {
            best = bounds[i] > bounds[best] ? i : best;
        }
        Weights weights = Weights.ofLogarithms(bounds);
        double sum = 0;
        for (int i : weights.draw(DRAWS, random.nextDouble())) {
            sum += shareOfBound(series, i / times, i % times - reach, geometry, random);
        }
        return new CoherentSum(
                weights.logSum() + Math.log(sum / DRAWS),
                best / times,
                loudestLags(series, best / times, best % times - reach),
                series,
                weights);
    }

    /** Some terms that stand for all. Those that are drawn twice are given once. */
    List<DrawnTerm> draw(int count, SplittableRandom random) {
        int reach = series.get(0).reach();
        int times = 2 * reach + 1;
        int[] drawn = terms.draw(count, random.nextDouble());
        List<DrawnTerm> distinct = new ArrayList<>();
        for (int from = 0, to = 0; from < count; from = to) {
            while (to < count && drawn[to] == drawn[from]) {
                to++;
            }
            int k = drawn[from] / times;
            distinct.add(new DrawnTerm(
                    k, loudestLags(series, k, drawn[from] % times - reach), Math.log((to - from) / (double) count)));
        }
        return distinct;
    }

    private static double shareOfBound(
            List<SnrSeries> series, int template, int lag, Geometry geometry, SplittableRandom random) {
        double most = energy(series, template, loudestLags(series, template, lag));
        // Over all complex unit vectors r of N instruments, exp(y^2 / 2) has the mean (N - 1)! exp(E) / E^(N - 1).
        double free = SourceModel.overDistance(2 * most);
        for (int d = 1; d < series.size(); d++) {
            free *= d / (1 + most) * meanOverDelays(series.get(d), template, lag, allowedLags(series, d));
        }
        return geometry.sky().isEmpty()
                ? free
                : FREE_PRIOR_SHARE * free
                        + (1 - FREE_PRIOR_SHARE) * withSky(series, template, lag, most, geometry, random);
    }

    /** The same share, if the observatories respond as the sky says, and any other instruments freely. */
    private static double withSky(
            List<SnrSeries> series, int template, int lag, double most, Geometry geometry, SplittableRandom random) {
        List<SnrSeries> sites = geometry.ofSites(series);
        int[] loudest = loudestLags(series, template, lag);
        double share = 1;
        double othersEnergy = 0;
        for (int d = 0, count = sites.size(); d < series.size(); d++) {
            if (!geometry.sites().contains(d)) {
                share *= count++ / (1 + most) * meanOverDelays(series.get(d), template, lag, allowedLags(series, d));
                othersEnergy += series.get(d).energy(template, loudest[d]);
            }
        }
        // The sky's delays count from the first observatory. If that is not the candidate's own, its loudest lag stands
        // for
        // all.
        int first = geometry.sites().get(0);
        double ofSites = most - othersEnergy;
        return share
                * meanOverDelays(series.get(first), template, lag, allowedLags(series, first))
                * SourceModel.overDistance(2 * most)
                / SourceModel.overDistance(2 * ofSites)
                * overSky(
                        sites, template, loudest[first], ofSites, geometry.sky().orElseThrow(), random);
    }

    /** The mean of exp(energy), over its largest value. */
    private static double meanOverDelays(SnrSeries series, int template, int lag, int width) {
        double most = series.energy(template, series.loudest(template, lag, width));
        double sum = 0;
        for (int other = lag - width; other <= lag + width; other++) {
            sum += Math.exp(series.energy(template, other) - most);
        }
        return sum / (2 * width + 1);
    }

    private static double overSky(
            List<SnrSeries> series,
            int template,
            int lag,
            double most,
            List<SourceModel.SkyCell> cells,
            SplittableRandom random) {
        int count = series.size();
        double[] bounds = new double[cells.size()];
        for (int c = 0; c < bounds.length; c++) {
            bounds[c] = cells.get(c).logShare();
            for (int d = 0; d < count; d++) {
                int at = lag + cells.get(c).delays()[d];
                bounds[c] += Math.abs(at) <= series.get(d).reach()
                        ? series.get(d).energy(template, at)
                        : Double.NEGATIVE_INFINITY;
            }
        }
        // The prior holds the network's sensitivity, so only each instrument's share of it counts here.
        double total = Double.MIN_NORMAL;
        for (SnrSeries one : series) {
            total += one.sigmaSquared()[template];
        }
        double[] gains = new double[count];
        for (int d = 0; d < count; d++) {
            gains[d] = Math.sqrt(count * series.get(d).sigmaSquared()[template] / total);
        }
        Weights weights = Weights.ofLogarithms(bounds);
        double sum = 0;
        for (int c : weights.draw(DELAY_DRAWS, random.nextDouble())) {
            SourceModel.SkyCell cell = cells.get(c);
            int first = random.nextInt(cell.responses().length);
            for (int i = 0; i < SOURCE_DRAWS; i++) {
                float[] response = cell.responses()[(first + i) % cell.responses().length];
                sum += ofSource(series, template, lag, cell.delays(), response, gains, bounds[c] - cell.logShare());
            }
        }
        return Math.exp(weights.logSum() - most) * sum / (DELAY_DRAWS * SOURCE_DRAWS);
    }

    /** One source's likelihood ratio, over exp(energy). */
    private static double ofSource(
            List<SnrSeries> series,
            int template,
            int lag,
            int[] delays,
            float[] response,
            double[] gains,
            double energy) {
        double re = 0;
        double im = 0;
        double b = Double.MIN_NORMAL;
        for (int d = 0; d < gains.length; d++) {
            double responseRe = gains[d] * response[2 * d];
            double responseIm = gains[d] * response[2 * d + 1];
            float zRe = series.get(d).re(template, lag + delays[d]);
            float zIm = series.get(d).im(template, lag + delays[d]);
            re += zRe * responseRe + zIm * responseIm;
            im += zIm * responseRe - zRe * responseIm;
            b += responseRe * responseRe + responseIm * responseIm;
        }
        double ySquared = (re * re + im * im) / b;
        return b * Math.sqrt(b) * SourceModel.overDistance(ySquared) * Math.exp(ySquared / 2 - energy);
    }

    /** For a lag in the first instrument, the best one that each instrument's delay allows. */
    private static int[] loudestLags(List<SnrSeries> series, int template, int lag) {
        int[] lags = new int[series.size()];
        for (int d = 0; d < lags.length; d++) {
            lags[d] = series.get(d).loudest(template, lag, allowedLags(series, d));
        }
        return lags;
    }

    private static int allowedLags(List<SnrSeries> series, int instrument) {
        return series.get(instrument).reach() - series.get(0).reach();
    }

    private static double energy(List<SnrSeries> series, int template, int[] lags) {
        double sum = 0;
        for (int d = 0; d < lags.length; d++) {
            sum += series.get(d).energy(template, lags[d]);
        }
        return sum;
    }
}
