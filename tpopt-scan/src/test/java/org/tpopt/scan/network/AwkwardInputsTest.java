package org.tpopt.scan.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.scan.Scans.START;
import static org.tpopt.scan.Scans.near;
import static org.tpopt.scan.Scans.scan;
import static org.tpopt.scan.Scans.signal;
import static org.tpopt.scan.Scans.simulate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Scans.Memory;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.simulate.Injection;

/** Recordings that have broken tools of this kind. */
class AwkwardInputsTest {
    private static final Injection SIGNAL = signal(40.3, 0.2, 14);

    private final Memory recording = simulate("H1", 2048, 96, SIGNAL);

    @Test
    void scaleAndPrecisionChangeNothing() {
        InstrumentResult plain = scan(recording);
        for (DoubleUnaryOperator change :
                new DoubleUnaryOperator[] {x -> x * 1e-21, x -> (float) (x * 1e21), x -> x - 1e-18}) {
            double[] samples = Arrays.stream(recording.samples()).map(change).toArray();
            InstrumentResult changed = scan(new Memory("H1", START, 2048, samples));
            // Rounding may end a descent a hair away, or at the same point of a chart that overlaps.
            assertThat(changed.triggers()).zipSatisfy(plain.triggers(), (one, other) -> {
                assertThat(one.time()).isCloseTo(other.time(), within(0.005));
                assertThat(one.snr()).isCloseTo(other.snr(), within(0.02));
            });
            assertThat(near(changed, SIGNAL.time()).get(0).snr())
                    .isCloseTo(near(plain, SIGNAL.time()).get(0).snr(), within(1e-3));
        }
    }

    @Test
    void aSavedSpectrumGivesTheSameTriggers(@TempDir Path folder) throws IOException {
        ScanResult result = scan(Scans.REQUEST, Scans.ENGINE, Map.of("a", recording));

        result.writeSpectrum("H1", folder.resolve("psd.txt"));
        Spectrum saved = Scans.SOURCES.readPsd(Input.of(folder.resolve("psd.txt")));
        assertThat(scan(with(saved), recording).triggers()).isNotEmpty().isEqualTo(result.triggers());
        Spectrum mistaken = Scans.SOURCES.readAsd(Input.of(folder.resolve("psd.txt")));
        assertThatThrownBy(() -> scan(with(mistaken), recording)).hasMessageContaining("`asd`");
        assertThatThrownBy(() -> scan(Scans.REQUEST.withSpectrum("L1", saved), recording))
                .hasMessageContaining("labelled L1");
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, 0, 1e-19, Double.POSITIVE_INFINITY})
    void aFilledStretchIsSkippedAndTheRestSearched(double filling) {
        Arrays.fill(recording.samples(), 55 * 2048, 62 * 2048, filling);
        InstrumentResult found = scan(recording);
        assertThat(found.searched()).hasSize(2);
        assertThat(found.searched().get(0).end() - START).isBetween(51.0, 54.0);
        assertThat(found.searched().get(1).start() - START).isBetween(63.0, 66.0);
        assertOnlyTheSignal(found);
    }

    @ParameterizedTest
    @ValueSource(doubles = {512, 880, 1000, 1777.7, 4096, 16384})
    void anyRateIsSearchedOnItsOwnClock(double rate) {
        Injection loud = signal(20.3, 0.2, 40);
        RankedTrigger trigger =
                near(scan(simulate("H1", rate, 64, loud)), loud.time()).get(0);
        assertThat(trigger.time()).isCloseTo(loud.time(), within(0.01));
        assertThat(trigger.snr()).isBetween(35.0, 43.0);
    }

    @Test
    void aStrongLineRaisesNoTrigger() {
        double[] samples = recording.samples();
        Arrays.setAll(samples, i -> samples[i] + 2e-20 * Math.sin(2 * Math.PI * 60.13 * i / 2048));
        assertOnlyTheSignal(scan(recording));
    }

    @Test
    void aLoudGlitchIsGatedAndTheSignalAfterItFound() {
        addGlitch(31.3, 2e-19);
        InstrumentResult found = scan(recording);
        assertThat(found.gated()).hasSize(1);
        assertThat(found.gated().get(0).contains(START + 31.3)).isTrue();
        assertThat(Intervals.find(found.searched(), START + 31.3)).isNegative();
        assertOnlyTheSignal(found);
    }

    @Test
    void theChiSquaredRanksAnUngatedGlitchBelowTheSignal() {
        addGlitch(70, 2e-21);
        InstrumentResult found = scan(recording);
        assertThat(found.gated()).isEmpty();
        assertThat(found.triggers()).filteredOn(t -> t.stat() > 10).isEqualTo(near(found, SIGNAL.time()));
    }

    @Test
    void aVeryLoudSignalIsNotGated() {
        Injection loud = signal(100.3, 0.01, 600);
        InstrumentResult found = scan(simulate("H1", 1024, 200, loud));
        assertThat(found.gated()).isEmpty();
        assertThat(near(found, loud.time()).get(0).snr()).isBetween(550.0, 620.0);
    }

    /** Their harmonics share a few coarse bins, and are so nearly equal there that rounding could give them any SNR. */
    @ParameterizedTest
    @ValueSource(ints = {2, 4, 5})
    void theHeaviestBinariesKeepTheirSnrWhenLoud(int template) {
        Injection loud = new Injection(START + 100.3, template, 300, 1);
        RankedTrigger trigger =
                near(scan(simulate("H1", 1024, 200, loud)), loud.time()).get(0);
        assertThat(trigger.harmonicsSnr()).isBetween(trigger.snr(), 310.0).isGreaterThan(270);
    }

    @Test
    void theSpectrumFollowsTheNoiseAsItDrifts() {
        Injection late = signal(900, 0.5, 15);
        Memory drifting = simulate("H1", 1024, 1024, late);
        double[] samples = drifting.samples();
        Arrays.setAll(samples, i -> samples[i] * (1 + 2.0 * i / samples.length));
        InstrumentResult found = scan(drifting);
        assertThat(found.triggers()).filteredOn(t -> t.stat() > 7.5).hasSize(1).isEqualTo(near(found, late.time()));
    }

    @Test
    void thirtyTwoSecondsAreSearchedToWithinFourOfEachEnd() {
        InstrumentResult found = scan(recording.part(12, 44));
        assertThat(found.searched()).hasSize(1);
        assertThat(found.searched().get(0).start() - START).isLessThan(16);
        assertThat(found.searched().get(0).end() - START).isGreaterThan(40);
        assertThat(near(found, SIGNAL.time())).hasSize(1);
    }

    @Test
    void aShortRecordingIsRefusedWithTheLengthNeeded() {
        assertThatThrownBy(() -> scan(recording.part(0, 7.9)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("needs 8.000 s");
        assertThat(near(scan(recording.part(36, 44)), SIGNAL.time())).hasSize(1);
    }

    private void addGlitch(double seconds, double height) {
        double[] samples = recording.samples();
        Arrays.setAll(samples, i -> samples[i] + height * Math.exp(-Math.pow((i / 2048.0 - seconds) / 0.001, 2)));
    }

    private static ScanRequest with(Spectrum spectrum) {
        return Scans.REQUEST.withSpectrum("H1", spectrum);
    }

    private static void assertOnlyTheSignal(InstrumentResult found) {
        assertThat(found.triggers()).allMatch(t -> Intervals.find(found.searched(), t.time()) >= 0);
        assertThat(found.triggers()).filteredOn(t -> t.snr() > 7).hasSize(1).isEqualTo(near(found, SIGNAL.time()));
    }
}
