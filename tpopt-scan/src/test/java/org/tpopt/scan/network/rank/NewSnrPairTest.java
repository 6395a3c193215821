package org.tpopt.scan.network.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tpopt.scan.Scans;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.spi.Coincidence;

class NewSnrPairTest {
    private record Alike(List<RankedTrigger> measurements, double match) implements Coincidence {}

    @Test
    void theStatIsTheBestThatOneWaveformBetweenTheTwoCouldDo() {
        double angle = Math.acos(0.7);
        double best = IntStream.rangeClosed(0, 1000)
                .mapToDouble(i -> Math.hypot(9 * Math.cos(angle * i / 1000), 6 * Math.cos(angle * (1000 - i) / 1000)))
                .max()
                .orElseThrow();

        assertThat(new NewSnr().rank(new Alike(List.of(trigger(9), trigger(6)), 0.7)))
                .isCloseTo(best, within(1e-4));
    }

    private static RankedTrigger trigger(double snr) {
        return new RankedTrigger("", new SnrPeak(0, Scans.MODEL.centre(0), snr, 0, 20, 16, 1, 0), Scans.MODEL, snr);
    }
}
