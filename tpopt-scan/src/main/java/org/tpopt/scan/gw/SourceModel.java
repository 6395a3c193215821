package org.tpopt.scan.gw;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Sources;
import org.tpopt.api.Table;
import org.tpopt.report.Numbers;

/**
 * What physics says of a family's sources: how far each is seen, which one a template is of, and how their waves reach
 * the instruments. The scan knows of gravitational waves only through this. Safe for many threads.
 */
public class SourceModel {
    /** Sources of which nothing is known, but that an instrument with an observatory's name sees their gravitational waves. */
    public static final SourceModel UNKNOWN = new SourceModel();

    /** The seconds that light takes across the Earth. */
    private static final double ACROSS_EARTH_SECONDS = 0.043;

    SourceModel() {}

    /**
     * The sources of a family whose templates have these parameters. Neither examples nor model files say what they are
     * of, so positive masses under PyCBC's names mean compact binaries.
     */
    public static SourceModel of(Table parameters) {
        return CompactBinaries.areIn(parameters) ? new CompactBinaries(parameters.names()) : UNKNOWN;
    }

    /**
     * For each of some sources that share a template, the logarithm of its amplitude at a fixed distance over the
     * template's, up to a constant. Zeros unless it {@link #hasDistances}.
     *
     * @param amplitude the template's, at unit energy
     */
    public double[] logLoudness(double[] hertz, double[] amplitude, List<double[]> parameters) {
        return new double[parameters.size()];
    }

    /**
     * The sum of the likelihood ratio over phase, and over distances that fill space evenly, for a network SNR y and without its factor
     * exp(y^2 / 2). It is y^-5, softened where y is too small for that form.
     */
    public static double overDistance(double ySquared) {
        double softened = 1 + ySquared;
        return 1 / (softened * softened * Math.sqrt(softened));
    }

    public static double chirpMass(double mass1, double mass2) {
        return Binary.of(mass1, mass2, 0, 0).chirpMass();
    }

    /** Whether some sources are known to be seen farther than others. */
    public boolean hasDistances() {
        return false;
    }

    /**
     * What gives the parameters between some examples of a chart, from each one's parameters and coordinates. Without
     * it, the nearest example's serve.
     */
    public Optional<ParameterFit> parameterFit(List<double[]> parameters, float[][] coordinates) {
        return Optional.empty();
    }

    /**
     * The sources of a user's file, each as a row of the family's parameters.
     *
     * @throws InputException if the file is no population of such sources, or nothing is known of them
     */
    public List<double[]> population(Sources readers, Input input) {
        throw new InputException(
                "A population gives masses and spins, but this model's examples have no mass1 and mass2."
                        + " Leave out `population`.");
    }

    /** What finds where the sources of a {@link #population} lie in a chart, from its examples' parameters and coordinates. */
    public Optional<SourcePlacement> placement(List<double[]> parameters, float[][] coordinates) {
        return Optional.empty();
    }

    /** Whether an instrument's place and response are known. All such record in the same unit. */
    public boolean isSite(String instrument) {
        return Stream.of(Observatory.values()).anyMatch(site -> site.name().equals(instrument));
    }

    /** The most seconds between a signal's arrivals at two instruments. */
    public double maxDelay(String one, String other) {
        return isSite(one) && isSite(other)
                ? Observatory.valueOf(one).travel(Observatory.valueOf(other))
                : ACROSS_EARTH_SECONDS;
    }

    /**
     * How two or more sites respond to sources that are spread evenly in space and orientation, with delays in lags
     * of so many seconds.
     */
    public List<SkyCell> sky(List<String> sites, double lag) {
        return SkyResponses.of(sites.stream().map(Observatory::valueOf).toList(), lag);
    }

    /** How a site responds at some GPS time to a wave from a place in the sky, with the angles in radians. */
    public SiteResponse response(String site, double time, double ra, double dec, double polarisation) {
        return Observatory.valueOf(site).response(dec, ra - GpsTime.siderealAngle(time), polarisation);
    }

    /**
     * What a template's amplitude is multiplied by to be a source's, at 1 Mpc and as loud as it can be. It is 1 unless it {@link
     * #hasDistances}.
     *
     * @param weights how much each frequency counts
     */
    public double amplitudeScale(double[] hertz, double[] amplitude, double[] weights, double[] source) {
        return 1;
    }

    /** What samples the posterior of an event's source, with a prior over the range of some examples; empty if it cannot. */
    public Optional<PosteriorSampler> posteriorSampler(List<double[]> examples) {
        return Optional.empty();
    }

    /** The antenna patterns F+ and Fx, and the seconds by which a wave arrives later than at the Earth's centre. */
    public record SiteResponse(double plus, double cross, double delay) {}

    /** Samples one event's source. */
    public interface PosteriorSampler {
        /** Starts from some sources that fit, as rows of parameters. It is empty if the model has none that does. */
        Optional<SourcePosterior> sample(SourceSnrs snrs, List<double[]> starts, SplittableRandom random);
    }

    /** The date of a time on an instrument's clock, with that clock's name; empty if the clock is unknown. */
    public Optional<String> date(String instrument, double time) {
        return GpsTime.date(time)
                .filter(date -> isSite(instrument))
                .map(date -> date + " (GPS " + Numbers.decimals(time, 4) + ")");
    }

    /** Finds the one source whose waveform is most like the template at a point of a chart. */
    public interface ParameterFit {
        /** Takes the point's squared distance from each example, and corrects the nearest one's parameters in place. */
        void correct(float[] x, double[] squaredDistances, double[] parameters);
    }

    /** Takes sources into one chart. */
    public interface SourcePlacement {
        /** The logarithm of the density of the chart's examples at a source, up to a constant; minus infinity far from all. */
        double logDensity(double[] source);

        float[] coordinates(double[] source);

        /** The root-mean-square error of each of those, among the examples. */
        double[] errors();

        /** The place of the example that is most like it. */
        int nearest(double[] source);
    }

    /**
     * The sources that have the same delays.
     *
     * @param delays for each site, the lags by which the wave reaches it after the first
     * @param logShare of all sources
     * @param responses for each source, a plain complex vector of unit norm
     */
    public record SkyCell(int[] delays, double logShare, float[][] responses) {}
}
