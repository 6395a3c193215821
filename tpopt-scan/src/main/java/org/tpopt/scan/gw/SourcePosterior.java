package org.tpopt.scan.gw;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Table;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Samples of a binary's masses, spins and place. Masses are solar and in the detector's frame, distances are in Mpc, and angles in radians.
 *
 * @param samples a row of the {@link #NAMES} for each
 * @param effectiveSamples about how many independent ones they are worth
 * @param cutOff whether the masses crowd against an end of the prior's range
 */
public record SourcePosterior(float[] samples, double effectiveSamples, boolean cutOff) {
    public static final List<String> NAMES =
            List.of("mass1", "mass2", "mchirp", "chi_eff", "distance", "ra", "dec", "inclination", "spin1z", "spin2z");

    /** With fewer effective samples, each end of a 90% interval rests on under five. */
    public static final double FEW_SAMPLES = 100;

    /** A lighter body, in solar masses in its own frame, is taken for a neutron star. */
    static final double NEUTRON_STAR_MASS = 3;

    /** The speed of light over Hubble's constant of 67.9 km/s/Mpc, and the share of matter in a flat universe: Planck's of 2015. */
    private static final double HUBBLE_MPC = 4415;

    private static final double MATTER_SHARE = 0.3065;

    /** That of a binary of which only the masses are known. */
    public static SourcePosterior at(double mass1, double mass2) {
        float[] row = new float[NAMES.size()];
        row[0] = (float) mass1;
        row[1] = (float) mass2;
        return new SourcePosterior(row, 1, false);
    }

    public Table table() {
        return new Table(
                NAMES,
                samples.length / NAMES.size(),
                IntStream.range(0, samples.length).mapToDouble(i -> samples[i]).toArray());
    }

    public double[] column(String name) {
        int place = NAMES.indexOf(name);
        if (place < 0) {
            throw new IllegalArgumentException("There is no column " + name + " among " + NAMES);
        }
        return IntStream.range(0, samples.length / NAMES.size())
                .mapToDouble(i -> samples[i * NAMES.size() + place])
                .toArray();
    }

    public double quantile(String name, double fraction) {
        double[] values = column(name);
        return Double.isNaN(values[0]) ? Double.NaN : Quantiles.of(values, fraction);
    }

    /** The shares of the samples that have no neutron star, one, and two. */
    public double[] sharesByNeutronStars() {
        double[] heavier = column("mass1");
        double[] lighter = column("mass2");
        double[] distances = column("distance");
        double[] shares = new double[3];
        for (int i = 0; i < heavier.length; i++) {
            double limit = NEUTRON_STAR_MASS * (1 + redshift(distances[i]));
            shares[(heavier[i] < limit ? 1 : 0) + (lighter[i] < limit ? 1 : 0)] += 1.0 / heavier.length;
        }
        return shares;
    }

    /** Of a luminosity distance, to about 0.002; 0 if that is unknown. */
    static double redshift(double distance) {
        double step = 0.002;
        double z = 0;
        for (double comoving = 0; (1 + z) * comoving < distance; z += step) {
            comoving += HUBBLE_MPC * step / Math.sqrt(1 + MATTER_SHARE * (Math.pow(1 + z + step / 2, 3) - 1));
        }
        return z;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SourcePosterior that && Arrays.equals(samples, that.samples);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(samples);
    }
}
