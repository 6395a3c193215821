package org.tpopt.scan.gw;

import java.util.List;
import java.util.Optional;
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
