package org.tpopt.scan.gw;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The observatories' clock, which counts seconds from 6 January 1980 and has no leap seconds. */
final class GpsTime {
    private static final long EPOCH = Instant.parse("1980-01-06T00:00:00Z").getEpochSecond();

    /** The leap seconds before the first of the months below. */
    private static final int EARLIER_LEAPS = 13;

    /** The months that began after a leap second, since any observatory has run. */
    private static final List<String> LEAPS = List.of("2006-01", "2009-01", "2012-07", "2015-07", "2017-01");

    /** In 1999. A smaller time is of a file that has no such clock. */
    private static final double EARLIEST_SECONDS = 6e8;

    /** In 2296. A larger time is not of this clock either. */
    private static final double LATEST_SECONDS = 1e10;

    private static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd HH:mm:ss.SS 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private GpsTime() {}

    /** Empty if the time cannot be an observatory's. */
    static Optional<String> date(double gps) {
        if (gps < EARLIEST_SECONDS || gps > LATEST_SECONDS) {
            return Optional.empty();
        }
        return Optional.of(FORMAT.format(Instant.ofEpochMilli(10 * Math.round(100 * unix(gps)))));
    }

    /** Greenwich mean sidereal time, in radians: the Earth's rotation angle, and the precession of the equinox since 2000. */
    static double siderealAngle(double gps) {
        double days = (unix(gps) - Instant.parse("2000-01-01T12:00:00Z").getEpochSecond()) / 86_400;
        return 2 * Math.PI * ((0.7790572732640 + 1.0027378119113546 * days) % 1)
                + Math.toRadians(4612.157 / 3600 * days / 36_525);
    }

    private static double unix(double gps) {
        double unix = gps + EPOCH - EARLIER_LEAPS;
        for (String month : LEAPS) {
            unix -= unix >= Instant.parse(month + "-01T00:00:01Z").getEpochSecond() ? 1 : 0;
        }
        return unix;
    }
}
