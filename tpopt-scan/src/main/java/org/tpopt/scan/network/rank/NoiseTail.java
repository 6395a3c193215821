package org.tpopt.scan.network.rank;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;

/**
 * How rare a peak is in one part of the family, as the energy (half the squared SNR) that would be as rare in Gaussian
 * noise. There, the peaks above an energy x number N (x / x0)^1.5 exp(x0 - x), where N are above x0. It is linear
 * between knots, and goes on at its mean slope.
 *
 * @param energies rising from x0
 * @param gaussian for each; never more than it
 * @param ceiling the energy that Gaussian noise would hardly ever reach in so many peaks
 */
record NoiseTail(double[] energies, double[] gaussian, double ceiling) {
    /**
     * The loudest peaks, above this rank, may show that the tail ends but not that it is heavy. So few may be signals
     * that the other instruments were too deaf to confirm.
     */
    private static final int FIRST_RANK = 3;

    /**
     * The Gaussian peaks that pass the ceiling. With more, a loud glitch does less harm in the time slides, but signals lose
     * more: 0.1 costs the mock challenge's third set 4% of its distance, and 0.01 costs 1.5%.
     */
    private static final double PEAKS_OVER_CEILING = 0.003;

    /** A short recording is taken to have had this many peaks, so that a few cannot make a tail. */
    private static final int FEWEST_PEAKS = 20;

    /** The standard errors by which a count is lowered, so that chance costs a signal little. */
    private static final double COUNT_DISCOUNT_SIGMAS = 0.6;

    /**
     * The sums over distance, time and templates fall about as this power of the energy, since a louder peak is
     * narrower. A peak that counts as a quieter one gets that back, or louder signals would rank under quieter ones.
     */
    private static final double NARROWING_POWER = 3;

    /**
     * Gaussian noise seldom has a loudest peak that loses more energy than this, so only the rest sets the last slope.
     */
    static final double CHANCE_LOSS_ENERGY = 4;

    /**
     * A loss of energy up to this is not charged, and less of a greater one. A slight excess of peaks lies mostly in templates
     * that sources seldom have, and so says little of a signal. Tuned on the mock challenge's third set with real
     * glitches, where 0 costs 3% of the distance and 2.5 to 4 are alike.
     */
    private static final double UNCHARGED_LOSS_ENERGY = 2.5;

    /** The growth of the count from knot to knot. */
    private static final double KNOT_COUNT_FACTOR = 1.4;

    /** Takes the noise's peaks above the energy x0. */
    static NoiseTail of(NoisePeaks noise, double least) {
        double total = noise.count();
        int[] counts = IntStream.iterate(1, n -> n <= total, n -> (int) Math.ceil(KNOT_COUNT_FACTOR * n))
                .toArray();
        NoiseTail tail =
                new NoiseTail(new double[] {least}, new double[] {least}, rarity(PEAKS_OVER_CEILING, total, least));
        for (int i = counts.length - 1; i >= 0; i--) {
            int last = tail.energies.length - 1;
            // Knots must rise, though rounding or equal peaks say otherwise.
            double energy = Math.max(Math.nextUp(tail.energies[last]), noise.energyOfRank(counts[i]));
            double rarity = rarity(Math.pow(Math.sqrt(counts[i]) - COUNT_DISCOUNT_SIGMAS, 2), total, least);
            double floor = counts[i] < FIRST_RANK ? tail.gaussian(energy) : tail.gaussian[last];
            double loss = energy - limit(energy, rarity);
            double charged =
                    loss > UNCHARGED_LOSS_ENERGY ? loss - UNCHARGED_LOSS_ENERGY * UNCHARGED_LOSS_ENERGY / loss : 0;
            tail = tail.withKnot(energy, Math.max(floor, energy - charged));
        }
        return tail;
    }

    /** One that was saved with no ceiling. Its last knot, if it has one, is of the loudest of its peaks. */
    static NoiseTail ofKnots(double[] energies, double[] gaussian) {
        double byLoudest =
                gaussian[gaussian.length - 1] + Math.log(Math.pow(1 - COUNT_DISCOUNT_SIGMAS, 2) / PEAKS_OVER_CEILING);
        return new NoiseTail(energies, gaussian, Math.max(byLoudest, rarity(PEAKS_OVER_CEILING, 0, energies[0])));
    }

    private NoiseTail withKnot(double energy, double asGaussian) {
        return new NoiseTail(
                DoubleStream.concat(Arrays.stream(energies), DoubleStream.of(energy))
                        .toArray(),
                DoubleStream.concat(Arrays.stream(gaussian), DoubleStream.of(asGaussian))
                        .toArray(),
                ceiling);
    }

    /** The energy that {@code louder} of all the peaks would reach in Gaussian noise. */
    private static double rarity(double louder, double total, double least) {
        // One step towards the root is enough, since the power changes so slowly.
        double rough = least - Math.log(louder / Math.max(FEWEST_PEAKS, total));
        return rough + 1.5 * Math.log(rough / least);
    }

    /** What an energy counts as, if it is no rarer than a Gaussian one of {@code rarity}. */
    private static double limit(double energy, double rarity) {
        return rarity < energy ? Math.min(energy, rarity + NARROWING_POWER * Math.log(energy / rarity)) : energy;
    }

    /** x0, up to which energies count as they are. */
    double least() {
        return energies[0];
    }

    /** What an energy counts as, if it is taken to be no rarer than the ceiling. */
    double capped(double energy) {
        return limit(energy, ceiling);
    }

    double gaussian(double energy) {
        int above = Quantiles.firstFrom(energies, energy);
        if (above == 0 || energies.length == 1) {
            return energy;
        }
        if (above == energies.length) {
            int last = above - 1;
            double lost = Math.max(0, energies[last] - gaussian[last] - CHANCE_LOSS_ENERGY);
            return gaussian[last] + (energy - energies[last]) * (1 - lost / (energies[last] - energies[0]));
        }
        double part = (energy - energies[above - 1]) / (energies[above] - energies[above - 1]);
        return gaussian[above - 1] + part * (gaussian[above] - gaussian[above - 1]);
    }
}
