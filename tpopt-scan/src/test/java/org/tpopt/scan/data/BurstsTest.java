package org.tpopt.scan.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tpopt.scan.Scans;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.simulate.Injection;

class BurstsTest {
    private static final int RATE = 1024;
    private static final int SECONDS = 64;

    @Test
    void scatteredLightIsNamedAndHidesNoSignal() {
        // The first is between arches, and the inspiral of the second crosses several.
        Injection[] signals = {Scans.signal(52, 0.1, 10), Scans.signal(30.5, 0.9, 12)};
        InstrumentResult clean = Scans.scan(Scans.simulate("L1", RATE, SECONDS, signals));
        Scans.Memory scattered = Scans.simulate("L1", RATE, SECONDS, signals);
        for (int arch = 12; arch < 48; arch += 5) {
            addArch(scattered.samples(), arch, 3e-21);
        }

        InstrumentResult found = Scans.scan(scattered);

        assertThat(clean.caveats()).isEmpty();
        assertThat(found.caveats()).singleElement().satisfies(caveat -> {
            assertThat(caveat.concern()).isEqualTo(Caveat.Concern.BURSTS);
            assertThat(caveat.times()).hasSize(8);
        });
        assertThat(snr(found, signals[0])).isCloseTo(snr(clean, signals[0]), withinPercentage(5));
        assertThat(snr(found, signals[1])).isCloseTo(snr(clean, signals[1]), withinPercentage(20));
    }

    @Test
    void aLoudInspiralIsNoBurst() {
        Injection signal = Scans.signal(40, 0.95, 250);

        InstrumentResult found =
                Scans.scan(Scans.REQUEST.withThreshold(8), Scans.simulate("L1", RATE, SECONDS, signal));

        assertThat(found.caveats()).extracting(Caveat::concern).doesNotContain(Caveat.Concern.BURSTS);
        assertThat(snr(found, signal)).isCloseTo(250, withinPercentage(5));
    }

    @Test
    void aLoudInspiralIsSparedBesideAFarLouderBurst() {
        Injection signal = Scans.signal(50, 0.95, 100);
        Scans.Memory scattered = Scans.simulate("L1", RATE, SECONDS, signal);
        addArch(scattered.samples(), 12, 4e-20);

        InstrumentResult found = Scans.scan(Scans.REQUEST.withThreshold(8).withGate(0), scattered);

        assertThat(found.caveats()).extracting(Caveat::concern).contains(Caveat.Concern.BURSTS);
        assertThat(snr(found, signal)).isCloseTo(100, withinPercentage(8));
    }

    @Test
    void glitchesThatHideMuchOfTheTimeAreNamed() {
        Scans.Memory knocked = Scans.simulate("L1", RATE, SECONDS);
        for (int i = 12 * RATE; i < 56 * RATE; i += 16 * RATE) {
            knocked.samples()[i] += 1e-19;
        }

        assertThat(Scans.scan(Scans.REQUEST.withGate(0), knocked).caveats())
                .extracting(Caveat::concern)
                .contains(Caveat.Concern.BLINDED);
    }

    /** A tone of 1.5 s that rises from 22 to 30 Hz and falls again. */
    private static void addArch(double[] samples, int second, double amplitude) {
        int length = 3 * RATE / 2;
        double phase = 0;
        for (int i = 0; i < length; i++) {
            double height = Math.sin(Math.PI * i / length);
            phase += 2 * Math.PI * (22 + 8 * height) / RATE;
            samples[second * RATE + i] += amplitude * height * height * Math.sin(phase);
        }
    }

    private static double snr(InstrumentResult findings, Injection signal) {
        List<RankedTrigger> near = Scans.near(findings, signal.time());
        assertThat(near).hasSize(1);
        return near.get(0).snr();
    }
}
