package org.tpopt.scan.network.follow;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.scan.gw.SourceModel;

/**
 * What is known of how one signal reaches some instruments. The first is the one whose peak is followed.
 *
 * @param delays for each instrument, the most seconds between the signal's arrivals there and at the first
 * @param sites the places among them of the observatories, if there are two or more; else none
 * @param sky how those respond
 */
public record Geometry(double[] delays, List<Integer> sites, Optional<List<SourceModel.SkyCell>> sky) {

    /** Takes the user's delay, if there is one, and the seconds in a lag. */
    public static Geometry of(SourceModel sources, List<String> instruments, Optional<Double> maxDelay, double lag) {
        double[] delays = instruments.stream()
                .mapToDouble(other -> maxDelay.orElse(sources.maxDelay(instruments.get(0), other)))
                .toArray();
        delays[0] = 0;
        List<Integer> sites = IntStream.range(0, delays.length)
                .filter(d -> sources.isSite(instruments.get(d)))
                .boxed()
                .toList();
        // A delay that the user has set says that the clocks or the places are not the observatories' own.
        return sites.size() < 2 || maxDelay.isPresent()
                ? new Geometry(delays, List.of(), Optional.empty())
                : new Geometry(
                        delays,
                        sites,
                        Optional.of(
                                sources.sky(sites.stream().map(instruments::get).toList(), lag)));
    }

    /** Those of some things, one for each instrument, that are of the observatories. */
    <T> List<T> ofSites(List<T> all) {
        return sites.size() == all.size() ? all : sites.stream().map(all::get).toList();
    }
}
