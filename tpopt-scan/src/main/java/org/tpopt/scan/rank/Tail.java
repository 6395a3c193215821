package org.tpopt.scan.rank;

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
 */
record Tail(double[] energies, double[] gaussian) {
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

    /** Takes the energies of the noise's peaks, of which those from {@code least} count. */
    static Tail of(DoubleStream noise, double least) {
        double[] sorted =
                noise.filter(energy -> energy > least).sorted().distinct().toArray();
        int[] counts = IntStream.iterate(1, n -> n <= sorted.length, n -> (int) Math.ceil(STRIDE * n))
                .toArray();
        double[] energies = new double[counts.length + 1];
        double[] gaussian = new double[energies.length];
        energies[0] = least;
        gaussian[0] = least;
        for (int i = 1; i < energies.length; i++) {
            int louder = counts[counts.length - i];
            energies[i] = sorted[sorted.length - louder];
            double share = Math.pow(Math.sqrt(louder) - DOUBT, 2) / Math.max(FEWEST, sorted.length);
            // One step towards the root is enough, since the power changes so slowly.
            double rough = least - Math.log(share);
            double rarity = rough + 1.5 * Math.log(rough / least);
            gaussian[i] = rarity < energies[i] ? rarity + NARROWING * Math.log(energies[i] / rarity) : energies[i];
            gaussian[i] = Math.max(gaussian[i - 1], Math.min(energies[i], gaussian[i]));
        }
        return new Tail(energies, gaussian);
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
