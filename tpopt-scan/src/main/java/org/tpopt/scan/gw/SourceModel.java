package org.tpopt.scan.gw;

import java.util.List;
import java.util.Optional;
import org.tpopt.api.Table;

/**
 * What physics says of a family's sources: how far each is seen, which one a template is of, and how their waves reach
 * the instruments. The scan knows of gravitational waves only through this. Safe for many threads.
 */
public interface SourceModel {
    /**
     * The sources of a family whose templates have these parameters. Neither examples nor model files say what they are
     * of, so positive masses under PyCBC's names mean compact binaries.
     */
    static SourceModel of(Table parameters) {
        return CompactBinaries.areIn(parameters) ? new CompactBinaries(parameters.names()) : new GravitationalWaves();
    }

    /**
     * For each of some sources that share a template, the logarithm of its amplitude at a fixed distance over the
     * template's, up to a constant. Zeros unless it {@link #hasDistances}.
     *
     * @param amplitude the template's, at unit energy
     */
    double[] logLoudness(double[] hertz, double[] amplitude, List<double[]> parameters);

    /** Whether some sources are known to be seen farther than others. */
    boolean hasDistances();

    /** What gives the parameters between some examples of a chart, from each one's parameters and coordinates. Without it, the nearest example's serve. */
    Optional<ParameterFit> parameterFit(List<double[]> parameters, float[][] coordinates);

    /** Whether an instrument's place and response are known. All such record in the same unit. */
    boolean isSite(String instrument);

    /** The most seconds between a signal's arrivals at two instruments. */
    double maxDelay(String one, String other);

    /** How two or more sites respond to sources that are spread evenly in space and orientation, with delays in lags of so many seconds. */
    List<SkyCell> sky(List<String> sites, double lag);

    /** The date of a time on an instrument's clock, with that clock's name; empty if the clock is unknown. */
    Optional<String> date(String instrument, double time);

    /** Finds the one source whose waveform is most like the template at a point of a chart. */
    interface ParameterFit {
        /** Takes the point's squared distance from each example, and corrects the nearest one's parameters in place. */
        void correct(float[] x, double[] squaredDistances, double[] parameters);
    }

    /**
     * The sources that have the same delays.
     *
     * @param delays for each site, the lags by which the wave reaches it after the first
     * @param logShare of all sources
     * @param responses for each source, a plain complex vector of unit norm
     */
    record SkyCell(int[] delays, double logShare, float[][] responses) {}
}
