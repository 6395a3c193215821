package org.tpopt.scan.gw;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tpopt.report.Numbers;

/** Sources of which nothing is known, but that an instrument with an {@link Observatory}'s name sees their gravitational waves. */
class GravitationalWaves implements SourceModel {
    /** The seconds that light takes across the Earth. */
    private static final double ACROSS_EARTH_SECONDS = 0.043;

    @Override
    public double[] logLoudness(double[] hertz, double[] amplitude, List<double[]> parameters) {
        return new double[parameters.size()];
    }

    @Override
    public boolean hasDistances() {
        return false;
    }

    @Override
    public Optional<ParameterFit> parameterFit(List<double[]> parameters, float[][] coordinates) {
        return Optional.empty();
    }

    @Override
    public boolean isSite(String instrument) {
        return Stream.of(Observatory.values()).anyMatch(site -> site.name().equals(instrument));
    }

    @Override
    public double maxDelay(String one, String other) {
        return isSite(one) && isSite(other)
                ? Observatory.valueOf(one).travel(Observatory.valueOf(other))
                : ACROSS_EARTH_SECONDS;
    }

    @Override
    public List<SkyCell> sky(List<String> sites, double lag) {
        return SkyResponses.of(sites.stream().map(Observatory::valueOf).toList(), lag);
    }

    @Override
    public Optional<String> date(String instrument, double time) {
        return GpsTime.date(time)
                .filter(date -> isSite(instrument))
                .map(date -> date + " (GPS " + Numbers.decimals(time, 4) + ")");
    }
}
