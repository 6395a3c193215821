package org.tpopt.scan.marks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tpopt.scan.marks.Wavelets.BAND;
import static org.tpopt.scan.marks.Wavelets.fit;
import static org.tpopt.scan.marks.Wavelets.record;
import static org.tpopt.scan.marks.Wavelets.scan;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Recording;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Scans.Memory;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.marks.Wavelets.Wavelet;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.simulate.Injection;

/** Data that stop fitting their model are named, by channel and time, and the rest is searched. */
class FaultsTest {
    private static final List<Wavelet> HIDDEN = IntStream.range(0, 12)
            .mapToObj(i -> Wavelet.of(20 + 23.3 * i, i % 2 == 0 ? 20 : 3))
            .toList();

    private final MarkedModel model = fit(List.of(Wavelet.of(30.013, 100)), BAND);
    private final Map<String, Recording> files = record(300, 2, HIDDEN);

    private static void change(Recording recording, double fromSeconds, DoubleUnaryOperator change) {
        double[] samples = ((Memory) recording).samples();
        for (int i = (int) (fromSeconds * recording.rate()); i < samples.length; i++) {
            samples[i] = change.applyAsDouble(samples[i]);
        }
    }

    private static void assertAllFound(ScanResult result) {
        assertThat(result.triggers()).zipSatisfy(HIDDEN, (trigger, wavelet) -> {
            assertThat(trigger.time()).isCloseTo(wavelet.time(), within(0.01));
            assertThat(trigger.amplitude()).isCloseTo(wavelet.height() / 100, withinPercentage(20));
        });
    }

    @Test
    void soundDataDrawNoWarning() throws IOException {
        assertThat(scan(model, files).warnings()).isEmpty();
    }

    /** The channel has half of the squared SNR, so when it is reversed it cancels the others. */
    @ParameterizedTest
    @CsvSource({"-1, polarity seems reversed", "0.2, gain seems to have fallen", "6, gain seems to have risen"})
    void aChannelOfAnotherGainIsLeftOutFromThenOn(double gain, String words) throws IOException {
        change(files.get("north"), 100, sample -> gain * sample);

        ScanResult result = scan(model, files);

        assertAllFound(result);
        assertThat(result.warnings())
                .singleElement()
                .asString()
                .matches("Channel north, [7-9]\\d.\\d+ to 300.00: .*")
                .contains(words);
        // The last signal that is loud enough to show every channel's size is at 66.6 s.
        assertThat(result.searched("north")).singleElement().matches(times -> times.end() > 67 && times.end() < 100);
    }

    @Test
    void twoChannelsThatDisagreeOnAFreeSignDoNotCancel() throws IOException {
        List<Wavelet> marked = IntStream.range(0, 6)
                .mapToObj(i -> Wavelet.of(20 + 27.1 * i, i % 2 == 0 ? 100 : -100))
                .toList();
        MarkedModel anySign = fit(marked, BAND);
        files.remove("up");
        change(files.get("north"), 0, sample -> -sample);

        ScanResult result = scan(anySign, files);

        assertThat(anySign.criteria().freedom()).isNotEqualTo(PhaseFreedom.NONE);
        assertThat(result.warnings()).anyMatch(warning -> warning.matches("Channel north.*seems reversed.*"));
        // The faint ones are near the threshold in one channel.
        assertThat(result.triggers())
                .filteredOn(trigger -> Math.abs(trigger.amplitude()) > 0.15)
                .hasSize(HIDDEN.size() / 2);
    }

    @ParameterizedTest
    @CsvSource({"-1, polarity seems reversed", "0.3, 0.3 times their expected size"})
    void theOnlyChannelOfSignalsThatFillItIsNamedWithItsTime(double gain, String words) throws IOException {
        List<Wavelet> beats = IntStream.range(0, 140)
                .mapToObj(i -> Wavelet.of(5 + 2.03 * i, 30))
                .toList();
        MarkedModel stereotyped = fit(beats.subList(0, 40), BAND);
        Recording north = record(300, 3, beats).get("north");
        change(north, 150, sample -> gain * sample);

        assertThat(scan(stereotyped, Map.of("north", north)).warnings())
                .anyMatch(warning ->
                        warning.matches("Channel north, 1[45]\\d.\\d+ to 300.00: .*") && warning.contains(words));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-3.4028235e38, 9.969e36, -32768, 0})
    void fillValuesAreTakenOut(double fill) throws IOException {
        double[] samples = ((Memory) files.get("east")).samples();
        samples[0] = fill;
        samples[4350] = fill;
        Arrays.fill(samples, 5500, 5520, fill);

        ScanResult result = scan(model, files);

        assertAllFound(result);
        assertThat(result.warnings())
                .singleElement()
                .asString()
                .startsWith("Channel east, 0.00 to 0.01, 43.50 to 43.51, 55.00 to 55.20: Single values");
    }

    @Test
    void aFillValueInStrainIsTakenOutToo() {
        Injection signal = Scans.signal(30.3, 0.2, 20);
        Memory strain = Scans.simulate("H1", 2048, 64, signal);
        double snr = Scans.near(Scans.scan(strain), signal.time()).get(0).snr();
        strain.samples()[31 * 2048] = -9999;

        InstrumentResult found = Scans.scan(strain);

        assertThat(Scans.near(found, signal.time()).get(0).snr()).isCloseTo(snr, withinPercentage(1));
        assertThat(found.caveats()).extracting(Caveat::concern).containsExactly(Caveat.Concern.FILL_VALUE);
    }

    @Test
    void clippingIsNamedAndIsNoFillValue() throws IOException {
        Map<String, Recording> loud = record(100, 2, List.of(Wavelet.of(20, 10), Wavelet.of(60, 30_000)));
        change(loud.get("north"), 0, sample -> Math.max(-200, Math.min(200, sample)));

        ScanResult result = scan(model, loud);

        assertThat(result.triggers()).hasSize(2);
        assertThat(result.warnings())
                .singleElement()
                .asString()
                .matches("Channel north, 60.3\\d to 60.6\\d: The samples are clipped.*");
    }
}
