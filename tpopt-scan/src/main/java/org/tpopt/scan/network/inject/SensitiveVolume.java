package org.tpopt.scan.network.inject;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The volume in which a campaign's sources are found, in flat space and for its masses as they were drawn. Its distances may have any
 * distribution: they are put in order, and each injection stands for the shell that reaches halfway to its neighbours. That needs them to have
 * been drawn apart from the masses. If chirp distances were, which are distances times the chirp mass to the power -5/6, those are put in order.
 */
public final class SensitiveVolume {
    /** The share of the injections, from the farthest, that shows whether they reach far enough. */
    private static final double FARTHEST_SHARE = 0.1;

    /** They do not if more than this share of those are found. */
    private static final double FOUND_SHARE = 0.05;

    /** From the nearest. */
    private final List<Campaign.Recovery> injections;

    /** The cubic Mpc that each stands for. */
    private final double[] volumes;

    private final boolean byChirpDistance;

    /** Takes a campaign in which some injection counts. */
    public SensitiveVolume(Campaign campaign) {
        List<Campaign.Recovery> all = campaign.counted();
        double[] logMasses = all.stream()
                .mapToDouble(one -> Math.log(campaign.chirpMass(one)))
                .toArray();
        double[] logDistances = all.stream()
                .mapToDouble(one -> Math.log(campaign.parameter(one, "distance")))
                .toArray();
        // The slope of one logarithm against the other is 0 or 5/6, within its error.
        byChirpDistance =
                campaign.file().table().names().contains("chirp_distance") || isSteep(logMasses, logDistances);
        ToDoubleFunction<Campaign.Recovery> scale =
                one -> byChirpDistance ? Math.pow(campaign.chirpMass(one), 5.0 / 6) : 1;
        ToDoubleFunction<Campaign.Recovery> radius =
                one -> campaign.parameter(one, "distance") / scale.applyAsDouble(one);
        injections = all.stream().sorted(Comparator.comparingDouble(radius)).toList();
        double[] radii = injections.stream().mapToDouble(radius).toArray();
        volumes = new double[radii.length];
        for (int from = 0, to = 0; from < radii.length; from = to) {
            // Those at one distance share its shell.
            while (to < radii.length && radii[to] <= radii[from] * (1 + 1e-9)) {
                to++;
            }
            double inner = from == 0 ? 0 : (radii[from - 1] + radii[from]) / 2;
            double outer = (radii[from] + radii[Math.min(to, radii.length - 1)]) / 2;
            for (int i = from; i < to; i++) {
                volumes[i] = 4
                        * Math.PI
                        / 3
                        * (Math.pow(outer, 3) - Math.pow(inner, 3))
                        / (to - from)
                        * Math.pow(scale.applyAsDouble(injections.get(i)), 3);
            }
        }
    }

    /** Whether the least-squares slope is nearer to 5/6 than to 0, and three standard errors above 0. */
    private static boolean isSteep(double[] x, double[] y) {
        double meanX = Arrays.stream(x).average().orElseThrow();
        double meanY = Arrays.stream(y).average().orElseThrow();
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int i = 0; i < x.length; i++) {
            xx += (x[i] - meanX) * (x[i] - meanX);
            xy += (x[i] - meanX) * (y[i] - meanY);
            yy += (y[i] - meanY) * (y[i] - meanY);
        }
        return xy > 5.0 / 12 * xx && xy > 3 * Math.sqrt(xx * yy / x.length);
    }

    public boolean isByChirpDistance() {
        return byChirpDistance;
    }

    /** In cubic Mpc. */
    public double at(double far) {
        return found(far).mapToDouble(i -> volumes[i]).sum();
    }

    /** Its standard error, or a little more. */
    public double errorAt(double far) {
        return Math.sqrt(found(far).mapToDouble(i -> volumes[i] * volumes[i]).sum());
    }

    /** The radius of a sphere of some volume. */
    public static double distance(double volume) {
        return Math.cbrt(3 * volume / (4 * Math.PI));
    }

    /** Whether so many of the farthest are found that the volume is only a lower limit. */
    public boolean isLowerLimitAt(double far) {
        int farthest = (int) Math.ceil(FARTHEST_SHARE * volumes.length);
        return found(far).filter(i -> i >= volumes.length - farthest).count() > FOUND_SHARE * farthest;
    }

    private IntStream found(double far) {
        return IntStream.range(0, volumes.length).filter(i -> injections.get(i).isFoundAt(far));
    }
}
