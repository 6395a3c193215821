package org.tpopt.scan.network.rank;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Weights;

/**
 * The probability that an event is a signal, by the mixture of Farr, Gair, Mandel and Cutler (arXiv 1302.5341). Events are
 * placed by u = -log(far), in which the noise's density is known exactly, for any statistic: it is far itself. Half the squared SNR
 * grows as u does, and the signals above an SNR r go as r^-3. With k the ratio of the two densities at an event, the signals' rate R has
 * the posterior
 *
 * <pre>R^(-1/2) exp(-R T) product(1 + k R)</pre>
 *
 * over the events of a time T, and an event's probability is the mean of k R / (1 + k R). Events that are above all the background
 * form one bin. Their share of the signals is known only roughly, and is summed over too.
 */
public final class AstroProbability {
    /** Events count towards the rate if noise makes one like them less than once in this many signal windows. */
    private static final double RARE_WINDOWS = 300;

    /** About the network SNR of such an event. A search misses more and more of the quieter ones. */
    private static final double RARE_SNR = 7;

    /** The events that are least rare are taken to have this SNR. */
    private static final double LEAST_SNR = 5;

    /** The factors by which the loudest signals may be more or fewer than r^-3 says. Each is as likely. */
    private static final double[] LOUD_FACTORS = {0.25, 0.35, 0.5, 0.7, 1, 1.4, 2};

    /** The steps of the sum over the root of R, in which its prior is even. */
    private static final int STEPS = 400;

    /** One rate of the signals that are rare enough, and of the loudest, with its share of the posterior. */
    private record Hypothesis(double rate, double loudRate, double share) {}

    private final double rareFar;
    private final List<Hypothesis> hypotheses;

    /**
     * Takes a run's events, and the seconds in which any instrument was searched.
     *
     * @param leastFar that of an event which is above all the background
     */
    public AstroProbability(List<NetworkEvent> events, double seconds, double leastFar, double signalWindow) {
        rareFar = 1 / (RARE_WINDOWS * signalWindow);
        List<NetworkEvent> rare = events.stream().filter(this::counts).toList();
        double[] ratios = rare.stream().mapToDouble(this::densityRatio).toArray();
        double loudShare = shareAbove(leastFar);
        double quietShare = Math.max(0, 1 - loudShare);
        List<Hypothesis> tried = new ArrayList<>();
        DoubleStream.Builder logPosteriors = DoubleStream.builder();
        for (double factor : LOUD_FACTORS) {
            double exposure = seconds * (quietShare + factor * loudShare);
            for (int step = 0; step < STEPS; step++) {
                // The root of a count has the standard deviation 1/2.
                double rate = Math.pow((step + 0.5) / STEPS * (Math.sqrt(rare.size()) + 3), 2) / exposure;
                double logPosterior = -rate * exposure - Math.log(exposure) / 2;
                for (int i = 0; i < ratios.length; i++) {
                    logPosterior += Math.log1p(ratios[i] * rate * (isAboveAll(rare.get(i)) ? factor : 1));
                }
                tried.add(new Hypothesis(rate, factor * rate, 0));
                logPosteriors.add(logPosterior);
            }
        }
        double[] shares = Weights.ofLogarithms(logPosteriors.build().toArray()).shares();
        hypotheses = IntStream.range(0, shares.length)
                .filter(i -> shares[i] > 0)
                .mapToObj(i -> new Hypothesis(tried.get(i).rate, tried.get(i).loudRate, shares[i]))
                .toList();
    }

    /** Of one of the run's events. */
    public double of(NetworkEvent event) {
        return Math.min(1, meanOverOdds(event, odds -> odds / (1 + odds)));
    }

    /** What an event would have if it were added to the run's. One that counts towards the rate multiplies its posterior by 1 + k R. */
    public double ifAdded(NetworkEvent event) {
        double odds = meanOverOdds(event, DoubleUnaryOperator.identity());
        return counts(event) ? odds / (1 + odds) : of(event);
    }

    private double meanOverOdds(NetworkEvent event, DoubleUnaryOperator function) {
        double ratio = densityRatio(event);
        double sum = 0;
        for (Hypothesis one : hypotheses) {
            sum += one.share * function.applyAsDouble(ratio * (isAboveAll(event) ? one.loudRate : one.rate));
        }
        return sum;
    }

    private boolean counts(NetworkEvent event) {
        return event.far() <= rareFar || isAboveAll(event);
    }

    /** Some peak of one instrument alone is always its loudest, which says no more than its rate does. */
    private static boolean isAboveAll(NetworkEvent event) {
        return event.louderSlides() == 0 && !event.isAlone();
    }

    /** k, in seconds. */
    private double densityRatio(NetworkEvent event) {
        double far = event.far();
        return shareAbove(far) * (isAboveAll(event) ? 1 : 3 / squaredSnr(far)) / far;
    }

    /** The signals with a false-alarm rate this low, over those that count towards the rate. */
    private double shareAbove(double far) {
        return Math.pow(RARE_SNR * RARE_SNR / squaredSnr(far), 1.5);
    }

    private double squaredSnr(double far) {
        return Math.max(LEAST_SNR * LEAST_SNR, RARE_SNR * RARE_SNR + 2 * Math.log(rareFar / far));
    }
}
