package org.tpopt.scan.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tpopt.scan.Scans.REQUEST;
import static org.tpopt.scan.Scans.START;
import static org.tpopt.scan.Scans.near;
import static org.tpopt.scan.Scans.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Scans.Memory;
import org.tpopt.scan.data.Caveat.Concern;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.Simulator;

/** Recordings that were filtered, whitened or filled before, and what a scan says of its own whitening. */
class ProcessedDataTest {
    private static final int RATE = 1024;
    private static final int SECONDS = 64;
    private static final Injection SIGNAL = Scans.signal(52.3, 0.3, 25);

    private final double[] samples = Scans.simulate("H1", RATE, SECONDS, SIGNAL).samples();

    /** Each filter's gain by frequency, and its warning. */
    static Stream<Arguments> filters() {
        return Stream.of(
                filter(f -> butterworth(30 / f, 8), "below 3[01.]"),
                filter(f -> butterworth(35 / f, 2), "a high-pass"),
                filter(f -> butterworth(80 / f, 1), "a high-pass"),
                filter(f -> butterworth(f / 100, 4), "above (9|10)\\d"),
                filter(f -> butterworth(f / 350, 4), "a low-pass"),
                filter(f -> f > 50 && f < 250 ? 1 : 1e-3, "a high-pass.*a low-pass"),
                filter(f -> f > 100 && f < 200 ? 0 : 1, "from 10\\d to (199|200) Hz"),
                filter(
                        f -> butterworth(1 / (f - 60), 1) * butterworth(2 / (f - 120), 1),
                        "at 60 Hz .a notch., at 120"));
    }

    @ParameterizedTest
    @MethodSource("filters")
    void aFilterIsNamedAndCostsOnlyTheBandThatItTook(DoubleUnaryOperator gain, String warning) {
        InstrumentResult found = scan(recording(filtered(samples, gain)));

        assertThat(found.caveats())
                .singleElement()
                .satisfies(caveat -> assertThat(caveat.text()).containsPattern(warning));
        // The closed form: the squared SNR is the integral of |h|^2 / S over what is left.
        double[] shares = new double[450];
        double[] amplitudes = Scans.MODEL
                .waveform(SIGNAL.template())
                .amplitudeAt(IntStream.range(0, 450).asDoubleStream().toArray());
        Arrays.setAll(shares, f -> f < 20 ? 0 : amplitudes[f] * amplitudes[f] / Simulator.advancedLigo(f));
        double left = IntStream.range(20, 450)
                .filter(f -> gain.applyAsDouble(f) > 0.1)
                .mapToDouble(f -> shares[f])
                .sum();
        assertThat(loud(found))
                .singleElement()
                .satisfies(trigger -> assertThat(trigger.snr())
                        .isCloseTo(
                                snr(scan(recording(samples)))
                                        * Math.sqrt(left / Arrays.stream(shares).sum()),
                                withinPercentage(8)));
    }

    @Test
    void whitenedDataGiveTheSnrOfTheRawOnes() {
        InstrumentResult found = scan(recording(filtered(samples, f -> 1 / Math.sqrt(Simulator.advancedLigo(f)))));

        assertThat(concerns(found)).containsExactly(Concern.WHITENED);
        assertThat(snr(found)).isCloseTo(snr(scan(recording(samples))), withinPercentage(3));
    }

    @Test
    void noiseOfOtherInstrumentsIsNotTakenForAFilter() {
        for (DoubleUnaryOperator density : List.<DoubleUnaryOperator>of(
                f -> 1e-46,
                f -> 1e-49 * (1 + Math.pow(20 / f, 2)),
                f -> 1e-45 * (Math.pow(55 / Math.max(f, 15), 14) + Math.pow(150 / f, 2) + Math.pow(f / 150, 2)),
                f -> Simulator.advancedLigo(f) * (f < 35 ? 300 : 1))) {
            double[] noise = filtered(samples, f -> Math.sqrt(density.applyAsDouble(f) / Simulator.advancedLigo(f)));
            assertThat(scan(REQUEST.withThreshold(7), recording(noise)).caveats())
                    .isEmpty();
        }
    }

    @Test
    void rawDataAreTakenAtTheirWordAndTheBandCanBeChosen() {
        Memory highPassed = recording(filtered(samples, f -> butterworth(30 / f, 8)));
        assertThat(loud(scan(REQUEST.withRaw(true), highPassed))).isEmpty();

        InstrumentResult chosen =
                scan(REQUEST.withRaw(true).withLowFrequency(35).withHighFrequency(200), highPassed);

        assertThat(chosen.caveats()).isEmpty();
        assertThat(snr(chosen)).isBetween(18.0, 25.0);
        Spectrum used = chosen.spectrum().orElseThrow();
        assertThat(DoubleStream.of(33, 36, 199, 203).mapToObj(f -> used.at(f) > 0))
                .containsExactly(false, true, true, false);
        assertThatThrownBy(() -> scan(REQUEST.withLowFrequency(500), highPassed))
                .hasMessageContaining("searches 20 to 450 Hz");
    }

    @ParameterizedTest
    @CsvSource({"10, 30, zeros", "3, 44, zeros", "10, 30, line", "3, 44, float line", "20, 20.4, line"})
    void aGapThatWasFilledIsSkippedAndListed(double from, double to, String filling) {
        int first = (int) (from * RATE);
        int end = (int) (to * RATE);
        for (int i = first; i < end; i++) {
            double line =
                    samples[first - 1] + (samples[end] - samples[first - 1]) * (i - first + 1) / (end - first + 1);
            samples[i] = filling.equals("zeros") ? 0 : filling.equals("line") ? line : (float) line;
        }

        InstrumentResult found =
                scan(recording(filling.equals("zeros") ? filtered(samples, f -> butterworth(15 / f, 8)) : samples));

        assertThat(concerns(found)).containsExactly(Concern.FILLED_GAP);
        assertThat(found.caveats().get(0).times()).singleElement().satisfies(gap -> {
            assertThat(gap.start() - START).isBetween(from - 0.2, from + 0.1);
            assertThat(gap.end() - START).isBetween(to - 0.1, to + 0.2);
        });
        assertThat(loud(found)).hasSize(1).isEqualTo(near(found, SIGNAL.time()));
        assertThat(snr(found)).isBetween(22.0, 28.0);
    }

    @Test
    void manyBridgedGapsAreAllSkipped() {
        for (int first = 4 * RATE; first < 44 * RATE; first += 5 * RATE) {
            new SampleRun(first, first + 3 * RATE).bridge(samples);
        }

        InstrumentResult found = scan(recording(samples));

        assertThat(found.caveats().get(0).times()).hasSize(8);
        assertThat(loud(found)).hasSize(1).isEqualTo(near(found, SIGNAL.time()));
    }

    @Test
    void aSpanThatLiesWhollyInAFilledGapIsPointedOut() {
        double[] noise = Scans.simulate("H1", RATE, 600).samples();
        Arrays.setAll(noise, i -> i < 250 * RATE ? noise[i] : 1e-9 * noise[i]);

        InstrumentResult found = scan(REQUEST.withThreshold(8), recording(noise));

        assertThat(concerns(found)).containsExactly(Concern.FILLED_GAP, Concern.QUIET_SPAN);
        assertThat(found.caveats().get(1).times()).containsExactly(new Interval(START + 300, START + 600));
    }

    @Test
    void manyLostPacketsAreBridgedAndOneIsSkipped() {
        // White, since a straight line would not follow the large, slow swings of raw strain.
        double[] white = filtered(samples, f -> 1 / Math.sqrt(Simulator.advancedLigo(f)));
        Arrays.fill(white, 5 * RATE, 5 * RATE + 40, Double.NaN);
        assertThat(concerns(scan(recording(white)))).containsExactly(Concern.WHITENED);
        IntStream.range(2, 21).forEach(i -> Arrays.fill(white, 3 * i * RATE, 3 * i * RATE + 40, Double.NaN));

        InstrumentResult found = scan(recording(white));

        assertThat(concerns(found)).containsExactly(Concern.WHITENED, Concern.BRIDGED);
        assertThat(Intervals.total(found.searched())).isGreaterThan(55);
        assertThat(Intervals.find(found.searched(), START + 30.02)).isNegative();
        assertThat(loud(found)).hasSize(1).isEqualTo(near(found, SIGNAL.time()));
    }

    @Test
    void aGivenSpectrumIsComparedWithTheData() {
        assertThat(scan(given(f -> 1), recording(samples)).caveats()).isEmpty();

        assertThat(scan(given(f -> f > 100 && f < 200 ? 0.2 : 1), recording(samples))
                        .caveats())
                .singleElement()
                .satisfies(caveat -> assertThat(caveat.text())
                        .containsPattern("(4\\.\\d|5|5\\.\\d) times its power from (9|10)\\d.* to (19|2[01])\\d Hz"));
        assertThat(scan(given(f -> 4), recording(samples)).caveats())
                .singleElement()
                .satisfies(caveat ->
                        assertThat(caveat.text()).containsPattern("output has 0\\.2[3-7] times the variance"));
    }

    @Test
    void aSignalWithNoNoiseHasItsOptimalSnr() {
        double[] signal = new Simulator(Scans.MODEL, Simulator::advancedLigo, RATE, 3)
                .samples("H1", START, samples.length, List.of(), Scans.ENGINE);
        Arrays.setAll(signal, i -> samples[i] - signal[i]);

        InstrumentResult found = scan(given(f -> 1), recording(signal));

        assertThat(concerns(found)).containsExactly(Concern.NO_NOISE);
        assertThat(snr(found)).isCloseTo(SIGNAL.snr(), withinPercentage(2));
        assertThatThrownBy(() -> scan(recording(signal))).hasMessageContaining("no noise, give a spectrum");
    }

    @Test
    void noiseThatWhiteningCannotLevelIsPointedOutInTheSummaryAndTheReport() {
        Arrays.setAll(samples, i -> i > 8 * RATE && i < 34 * RATE ? 0.1 * samples[i] : samples[i]);

        ScanResult result = scan(REQUEST, Scans.ENGINE, Map.of("a", recording(samples)));

        assertThat(result.warnings())
                .singleElement()
                .asString()
                .contains("H1, ", "not unit noise", "signals may be missed");
        assertThat(result.summary()).contains("Warning: " + result.warnings().get(0));
        assertThat(result.report()).contains("not unit noise");
    }

    @Test
    void aStretchOfLoudNoiseIsGatedAndPointedOut() {
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(samples, i -> i > 10 * RATE && i < 25 * RATE ? 1e-19 * random.nextGaussian() : samples[i]);

        InstrumentResult found = scan(recording(samples));

        assertThat(concerns(found)).containsExactly(Concern.MUCH_GATED);
        assertThat(snr(found)).isGreaterThan(22);
    }

    private static Arguments filter(DoubleUnaryOperator gain, String warning) {
        return Arguments.of(gain, warning);
    }

    /** The gain of one that is run forward and backward, at a frequency over its corner's. */
    private static double butterworth(double ratio, int order) {
        return 1 / (1 + Math.pow(ratio, 2 * order));
    }

    private static double[] filtered(double[] samples, DoubleUnaryOperator gain) {
        double[] spectrum = samples.clone();
        RealFft.forward(spectrum);
        Arrays.setAll(spectrum, i -> i < 2 ? 0 : spectrum[i] * gain.applyAsDouble((double) (i >> 1) / SECONDS));
        RealFft.inverse(spectrum);
        return spectrum;
    }

    /** A request with the true spectrum, times a factor at each frequency. */
    private static ScanRequest given(DoubleUnaryOperator factor) {
        double[] hertz = IntStream.rangeClosed(0, RATE / 2).asDoubleStream().toArray();
        return REQUEST.withThreshold(12)
                .withSpectrum(
                        "",
                        new Spectrum(
                                hertz,
                                Arrays.stream(hertz)
                                        .map(f -> factor.applyAsDouble(f) * Simulator.advancedLigo(f))
                                        .toArray()));
    }

    private static Memory recording(double[] samples) {
        return new Memory("H1", START, RATE, samples);
    }

    private static List<Concern> concerns(InstrumentResult found) {
        return found.caveats().stream().map(Caveat::concern).toList();
    }

    private static List<RankedTrigger> loud(InstrumentResult found) {
        return found.triggers().stream().filter(trigger -> trigger.stat() > 7.5).toList();
    }

    private static double snr(InstrumentResult found) {
        return near(found, SIGNAL.time()).get(0).snr();
    }
}
