package org.tpopt.scan.marks;

import java.util.List;
import java.util.stream.Stream;

/** The channels of one instrument, such as a seismometer's three components, by their names. */
final class Stations {
    private Stations() {}

    /** The codes of a channel's network, station, location and component. One that is not named so is a station by itself. */
    static List<String> codes(String channel) {
        List<String> codes = List.of(channel.split("\\.", -1));
        return codes.size() == 4 ? codes : List.of("", channel, "", "");
    }

    /** Whether a name has those four codes, as in XX.S1..HHZ. */
    static boolean isCoded(String channel) {
        return !codes(channel).get(3).isEmpty();
    }

    /** The name of a channel's station, with its network. */
    static String of(String channel) {
        return String.join(".", codes(channel).subList(0, 2));
    }

    /** Whether a pick's station, such as S1, XX.S1 or XX.S1..HHZ, names a channel. */
    static boolean names(String picked, String channel) {
        List<String> codes = codes(channel);
        return Stream.of(
                        channel,
                        codes.get(1),
                        of(channel),
                        codes.get(1) + "." + codes.get(3),
                        of(channel) + "." + codes.get(3))
                .anyMatch(picked::equalsIgnoreCase);
    }
}
