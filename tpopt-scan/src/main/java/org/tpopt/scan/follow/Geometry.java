package org.tpopt.scan.follow;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * What is known of how one signal reaches some instruments. The first is the one whose peak is followed.
 *
 * @param delays for each instrument, the most seconds between the signal's arrivals there and at the first
 * @param sites the places among them of the observatories, if there are two or more; else none
 * @param sky how those respond
 */
record Geometry(double[] delays, List<Integer> sites, Optional<SkyResponses> sky) {
    /** The seconds that light takes across the Earth. */
    private static final double ACROSS_EARTH = 0.043;

    /** Takes the user's delay, if there is one, and the seconds in a lag. */
    static Geometry of(List<String> instruments, OptionalDouble maxDelay, double lag) {
        double[] delays = instruments.stream()
                .mapToDouble(other -> maxDelay.orElse(travel(instruments.get(0), other)))
                .toArray();
        delays[0] = 0;
        List<Integer> sites = IntStream.range(0, delays.length)
                .filter(d -> Observatory.named(List.of(instruments.get(d))).isPresent())
                .boxed()
                .toList();
        // A delay that the user has set says that the clocks or the places are not the observatories' own.
        return sites.size() < 2 || maxDelay.isPresent()
                ? new Geometry(delays, List.of(), Optional.empty())
                : new Geometry(
                        delays,
                        sites,
                        Observatory.named(sites.stream().map(instruments::get).toList())
                                .map(known -> new SkyResponses(known, lag)));
    }

    /** Those of some things, one for each instrument, that are of the observatories. */
    <T> List<T> ofSites(List<T> all) {
        return sites.size() == all.size() ? all : sites.stream().map(all::get).toList();
    }

    private static double travel(String one, String other) {
        return Observatory.named(List.of(one, other))
                .map(pair -> pair.get(0).travel(pair.get(1)))
                .orElse(ACROSS_EARTH);
    }
}
