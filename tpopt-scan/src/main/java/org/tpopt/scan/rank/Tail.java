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
            gaussian[i] = Math.min(energies[i], rough + 1.5 * Math.log(rough / least));
        }
        return new Tail(energies, gaussian);
    }

    double gaussian(double energy) {
        int above = Quantiles.firstFrom(energies, energy);
        if (above == 0 || energies.length == 1) {
            return energy;
        }
        int to = Math.min(above, energies.length - 1);
        int from = above == energies.length ? 0 : above - 1;
        return gaussian[to]
                + (energy - energies[to]) * (gaussian[to] - gaussian[from]) / (energies[to] - energies[from]);
    }
}
