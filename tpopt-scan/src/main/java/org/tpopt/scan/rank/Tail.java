package org.tpopt.scan.rank;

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
record Tail(double[] energies, double[] gaussian, double ceiling) {
    /**
     * The first knot is at the peak of this rank. Fewer loud peaks make no tail, since they may be signals that the other
     * instruments were too deaf to confirm.
     */
    private static final int FIRST_RANK = 3;

    /**
     * The Gaussian peaks that pass the ceiling. With more, a loud glitch does less harm in the time slides, but signals lose
     * more: 0.1 costs the mock challenge's third set 4% of its distance, and 0.01 costs 1.5%.
     */
    private static final double OVER_CEILING = 0.003;

    /** A short recording is taken to have had this many peaks, so that a few cannot make a tail. */
    private static final int FEWEST = 20;

    /** The standard errors by which a count is lowered, so that chance costs a signal little. */
    private static final double DOUBT = 0.6;

    /**
     * The sums over distance, time and templates fall about as this power of the energy, since a louder peak is
     * narrower. A peak that counts as a quieter one gets that back, or louder signals would rank under quieter ones.
     */
    private static final double NARROWING = 3;

    /**
     * Gaussian noise seldom has a loudest peak that loses more energy than this, so only the rest sets the last slope.
     */
    private static final double CHANCE_LOSS = 4;

    /** The growth of the count from knot to knot. */
    private static final double STRIDE = 1.4;

    /** Takes the noise's peaks above the energy x0. */
    static Tail of(NoisePeaks noise, double least) {
        double total = noise.count();
        int[] counts = IntStream.iterate(FIRST_RANK, n -> n <= total, n -> (int) Math.ceil(STRIDE * n))
                .toArray();
        double[] energies = new double[counts.length + 1];
        double[] gaussian = new double[energies.length];
        energies[0] = least;
        gaussian[0] = least;
        for (int i = 1; i < energies.length; i++) {
            int louder = counts[counts.length - i];
            // Knots must rise, though rounding or equal peaks say otherwise.
            energies[i] = Math.max(Math.nextUp(energies[i - 1]), noise.energyOfRank(louder));
            double rarity = rarity(Math.pow(Math.sqrt(louder) - DOUBT, 2), total, least);
            gaussian[i] = Math.max(gaussian[i - 1], limit(energies[i], rarity));
        }
        return new Tail(energies, gaussian, rarity(OVER_CEILING, total, least));
    }

    /** The energy that {@code louder} of all the peaks would reach in Gaussian noise. */
    private static double rarity(double louder, double total, double least) {
        // One step towards the root is enough, since the power changes so slowly.
        double rough = least - Math.log(louder / Math.max(FEWEST, total));
        return rough + 1.5 * Math.log(rough / least);
    }

    /** What an energy counts as, if it is no rarer than a Gaussian one of {@code rarity}. */
    private static double limit(double energy, double rarity) {
        return rarity < energy ? Math.min(energy, rarity + NARROWING * Math.log(energy / rarity)) : energy;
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
            double lost = Math.max(0, energies[last] - gaussian[last] - CHANCE_LOSS);
            return gaussian[last] + (energy - energies[last]) * (1 - lost / (energies[last] - energies[0]));
        }
        double part = (energy - energies[above - 1]) / (energies[above] - energies[above - 1]);
        return gaussian[above - 1] + part * (gaussian[above] - gaussian[above - 1]);
    }
}
