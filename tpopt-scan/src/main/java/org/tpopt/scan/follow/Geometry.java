package org.tpopt.scan.follow;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What is known of how one signal reaches some instruments. The first is the one whose peak is followed.
 *
 * @param delays for each instrument, the most seconds between the signal's arrivals there and at the first
 * @param sky empty unless they are all observatories
 */
record Geometry(double[] delays, Optional<SkyResponses> sky) {
    /** The seconds that light takes across the Earth. */
    private static final double ACROSS_EARTH = 0.043;

    /** Takes the user's delay, if there is one, and the seconds in a lag. */
    static Geometry of(List<String> instruments, OptionalDouble maxDelay, double lag) {
        double[] delays = instruments.stream()
                .mapToDouble(other -> maxDelay.orElse(travel(instruments.get(0), other)))
                .toArray();
        delays[0] = 0;
        // A delay that the user has set says that the clocks or the places are not the observatories' own.
        return new Geometry(
                delays,
                Observatory.named(instruments)
                        .filter(sites -> maxDelay.isEmpty())
                        .map(sites -> new SkyResponses(sites, lag)));
    }

    private static double travel(String one, String other) {
        return Observatory.named(List.of(one, other))
                .map(pair -> pair.get(0).travel(pair.get(1)))
                .orElse(ACROSS_EARTH);
    }
}
