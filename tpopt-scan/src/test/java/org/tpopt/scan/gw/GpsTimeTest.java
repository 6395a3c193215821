package org.tpopt.scan.gw;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GpsTimeTest {
    /** The dates are those of the events' papers, and of either side of the latest leap second. */
    @ParameterizedTest
    @CsvSource({
        "1126259462.42, 2015-09-14 09:50:45.42",
        "1187008882.43, 2017-08-17 12:41:04.43",
        "968654557.96, 2010-09-16 06:42:22.96",
        "1167264016, 2016-12-31 23:59:59.00",
        "1167264018, 2017-01-01 00:00:00.00"
    })
    void leapSecondsAreCounted(double gps, String date) {
        assertThat(GpsTime.date(gps)).contains(date + " UTC");
    }

    @Test
    void aClockThatStartsAtZeroHasNoDate() {
        assertThat(GpsTime.date(100)).isEmpty();
    }
}
