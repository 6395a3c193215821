package org.tpopt.scan.gw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.scan.dsp.Interruption;

/**
 * Samples masses and spins by an ensemble of Markov chains with differential evolution (ter Braak, 2006): a walker tries a
 * step along the line between two others, so the ensemble finds its own scale and shape. The likelihood here ignores where the source is. It
 * is that of each loud site's own peak, times the volume in which the source is seen, and {@link SkySampler} then corrects it. For one thread.
 */
final class BinaryChain {
    private static final int V = Binary.VARIABLES;

    static final int WALKERS = 96;

    /** The sweeps of the first two runs. Each later one is twice as long as the last. */
    private static final int FIRST_SWEEPS = 30;

    /** Runs end once one has so many effective samples, or has the most sweeps. */
    private static final double ENOUGH_SAMPLES = 150;

    private static final int MOST_SWEEPS = 480;

    /** The ensembles that are kept from a run. */
    private static final int SNAPSHOTS = 6;

    /** The first is the method's own for four variables. The posterior is curved, so smaller ones are tried too. */
    private static final double[] STEP_SHARES = {0.84, 0.5, 0.2};

    /** A walker whose log posterior lies this far under the best is on a lesser maximum. */
    private static final double STRAY_LOG_ODDS = 14;

    /** A quieter site says little of the masses, and its peak is anywhere. */
    private static final double LOUD_ENERGY = 10;

    /** A binary, with the logarithms of its prior and of the likelihood that the chain goes by. */
    record Walker(double[] variables, double logPrior, double logLikelihood) {
        double logPosterior() {
            return logPrior + logLikelihood;
        }
    }

    /** The samples of a run. */
    record Chain(List<Walker> samples, double effectiveSamples) {}

    private final BinaryPrior prior;
    private final Function<List<Binary>, List<List<SourceSnrs.SiteSnrs>>> snrs;
    private final SplittableRandom random;
    private final Walker[] walkers;
    private final int loudSites;

    /** Takes a start for each walker, and what gives binaries' SNRs near the peaks. */
    BinaryChain(
            BinaryPrior prior,
            Function<List<Binary>, List<List<SourceSnrs.SiteSnrs>>> snrs,
            List<Binary> starts,
            SplittableRandom random) {
        this.prior = prior;
        this.snrs = snrs;
        this.random = random;
        loudSites = (int) Math.max(
                1,
                snrs.apply(starts).stream()
                        .mapToLong(sites -> sites.stream()
                                .filter(site -> peakEnergy(site) > LOUD_ENERGY)
                                .count())
                        .max()
                        .orElse(0));
        walkers =
                evaluate(starts.stream().map(start -> prior.near(start, random)).toList());
    }

    /** Empty if no start was in the prior. */
    Optional<Chain> run() {
        if (Stream.of(walkers).noneMatch(walker -> Double.isFinite(walker.logPosterior()))) {
            return Optional.empty();
        }
        recallStrays(Double.MAX_VALUE);
        for (int warming = 0; warming < 2; warming++) {
            run(FIRST_SWEEPS);
            recallStrays(STRAY_LOG_ODDS);
        }
        for (int sweeps = 2 * FIRST_SWEEPS; ; sweeps *= 2) {
            Chain chain = run(sweeps);
            if (chain.effectiveSamples >= ENOUGH_SAMPLES || sweeps >= MOST_SWEEPS) {
                return Optional.of(chain);
            }
            recallStrays(STRAY_LOG_ODDS);
        }
    }

    private Chain run(int sweeps) {
        Interruption.check();
        List<Walker> samples = new ArrayList<>();
        for (int sweep = 1; sweep <= sweeps; sweep++) {
            moveHalf(0, sweep % 3 > 0);
            moveHalf(WALKERS / 2, sweep % 3 > 0);
            if (sweep % (sweeps / SNAPSHOTS) == 0) {
                samples.addAll(List.of(walkers));
            }
        }
        return new Chain(
                samples,
                IntStream.range(0, V)
                        .mapToDouble(j -> effectiveSamples(samples, j))
                        .min()
                        .orElseThrow());
    }

    /** The walkers' means of one variable vary as means of their share of the effective samples would. */
    private static double effectiveSamples(List<Walker> samples, int variable) {
        double mean = samples.stream()
                .mapToDouble(one -> one.variables[variable])
                .average()
                .orElseThrow();
        double[] means = new double[WALKERS];
        double variance = 0;
        for (int i = 0; i < samples.size(); i++) {
            double offset = samples.get(i).variables[variable] - mean;
            means[i % WALKERS] += offset / SNAPSHOTS;
            variance += offset * offset / samples.size();
        }
        double between = Arrays.stream(means).map(one -> one * one).average().orElseThrow();
        // Walkers that never move would show as one sample each, though they are only where they started.
        return between > 0
                ? Math.min(samples.size(), WALKERS * (variance / between - 1) * SNAPSHOTS / (SNAPSHOTS - 1))
                : samples.size();
    }

    private static double root(double[] variables) {
        return Math.sqrt(variables[1] - Binary.EQUAL_MASSES);
    }

    private void moveHalf(int first, boolean inRoot) {
        int half = WALKERS / 2;
        List<double[]> proposals = new ArrayList<>();
        double[] logJacobians = new double[half];
        for (int i = first; i < first + half; i++) {
            double[] own = walkers[i].variables;
            int place = random.nextInt(half);
            double[] one = walkers[half - first + place].variables;
            double[] other = walkers[half - first + (place + random.nextInt(1, half)) % half].variables;
            double share = STEP_SHARES[random.nextInt(STEP_SHARES.length)];
            double[] proposal = new double[V];
            Arrays.setAll(proposal, j -> own[j] + share * (one[j] - other[j]));
            // Heavy binaries crowd towards equal masses, where the prior is even in the root of 1 / eta - 4. So some
            // steps are taken in that.
            if (inRoot) {
                double root = root(own) + share * (root(one) - root(other));
                proposal[1] = Binary.EQUAL_MASSES + root * Math.abs(root);
                logJacobians[i - first] = Math.log(Math.abs(root) / root(own));
            }
            proposals.add(proposal);
        }
        Walker[] tried = evaluate(proposals);
        for (int i = 0; i < half; i++) {
            if (Math.log(random.nextDouble())
                    < logJacobians[i] + tried[i].logPosterior() - walkers[first + i].logPosterior()) {
                walkers[first + i] = tried[i];
            }
        }
    }

    private void recallStrays(double logOdds) {
        double best = Stream.of(walkers).mapToDouble(Walker::logPosterior).max().orElseThrow();
        List<Walker> near = Stream.of(walkers)
                .filter(walker -> best - walker.logPosterior() < logOdds)
                .toList();
        Arrays.setAll(
                walkers,
                i -> best - walkers[i].logPosterior() < logOdds ? walkers[i] : near.get(random.nextInt(near.size())));
    }

    private Walker[] evaluate(List<double[]> points) {
        double[] logPriors = points.stream().mapToDouble(prior::logDensity).toArray();
        Iterator<List<SourceSnrs.SiteSnrs>> measured = snrs.apply(IntStream.range(0, points.size())
                        .filter(i -> Double.isFinite(logPriors[i]))
                        .mapToObj(i -> Binary.of(points.get(i)))
                        .toList())
                .iterator();
        Walker[] evaluated = new Walker[points.size()];
        for (int i = 0; i < evaluated.length; i++) {
            evaluated[i] = new Walker(
                    points.get(i), logPriors[i], Double.isFinite(logPriors[i]) ? logLikelihood(measured.next()) : 0);
        }
        return evaluated;
    }

    private double logLikelihood(List<SourceSnrs.SiteSnrs> sites) {
        double energy = 0;
        double power = 0;
        for (int d = 0; d < sites.size(); d++) {
            energy += d < loudSites ? peakEnergy(sites.get(d)) : 0;
            power += sites.get(d).loudness() * sites.get(d).loudness();
        }
        return energy + 1.5 * Math.log(power) - 3.5 * Math.log1p(energy);
    }

    /** The top of the Gaussian through the largest energy and its neighbours. */
    private static double peakEnergy(SourceSnrs.SiteSnrs site) {
        int top = site.loudest();
        if (top == 0 || top == site.size() - 1) {
            return site.energy(top);
        }
        double before = Math.log(site.energy(top - 1) / site.energy(top));
        double after = Math.log(site.energy(top + 1) / site.energy(top));
        double rise = -(after - before) * (after - before) / (8 * (before + after));
        return site.energy(top) * (Double.isFinite(rise) ? Math.exp(rise) : 1);
    }
}
