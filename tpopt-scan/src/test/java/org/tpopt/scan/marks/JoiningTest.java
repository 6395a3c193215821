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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Recording;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Scans.Memory;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.marks.Wavelets.Wavelet;
import org.tpopt.scan.simulate.Injection;

/** However a recording is cut into files, it is one recording. */
class JoiningTest {
    private static final List<Wavelet> HIDDEN = IntStream.range(0, 85)
            .mapToObj(i -> Wavelet.of(10 + 6.793 * i, 4 + i % 5))
            .toList();

    private final MarkedModel model = fit(List.of(Wavelet.of(30.013, 100)), BAND);
    private final Map<String, Recording> whole = record(600, 2, HIDDEN);

    private static Memory part(Recording recording, int from, int to, double start, double rate) {
        return new Memory(
                recording.detector(), start, rate, Arrays.copyOfRange(((Memory) recording).samples(), from, to));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void randomCutsWithOverlapsAndJitterGiveTheCatalogueOfTheWhole(int seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        double jitter = seed % 2 == 0 ? 0.45 : 0.2;
        Map<String, Recording> files = new HashMap<>();
        whole.forEach((name, one) -> {
            for (int at = 0; at < one.length(); ) {
                int to = (int) Math.min(one.length(), at + random.nextInt(1, 6000));
                int from = Math.max(0, at - List.of(0, 0, 1, 2, 50, 3000).get(random.nextInt(6)));
                double start = 1000 + (from + (from == 0 ? 0 : random.nextDouble(-jitter, jitter))) / one.rate();
                files.put(name + random.nextInt(), part(one, from, to, start, one.rate()));
                at = to;
            }
        });

        ScanResult result = scan(model, files);

        assertThat(result.warnings()).isEmpty();
        assertThat(result.instruments()).allMatch(name -> result.searched(name).size() == 1);
        // Jitter of under half a sample is evened out, and larger jitter is followed.
        assertThat(result.triggers())
                .hasSameSizeAs(HIDDEN)
                .zipSatisfy(scan(model, whole).triggers(), (cut, uncut) -> {
                    assertThat(cut.time() - 1000).isCloseTo(uncut.time(), within(jitter < 0.25 ? 1e-5 : 0.005));
                    assertThat(cut.snr()).isCloseTo(uncut.snr(), withinPercentage(jitter < 0.25 ? 0.01 : 5));
                });
    }

    /** A clock that is off by 1e-4 misses 1.5 samples in each minute of the fastest channel. */
    @ParameterizedTest
    @CsvSource({
        "1e-4, 0, false",
        "-1e-4, 0, false",
        "2e-5, 0, false",
        "1e-4, 20, false",
        "-1e-4, 1, false",
        "1e-4, 0, true"
    })
    void aClockThatDriftsCostsNoDataAndTimesFollowTheStamps(double drift, int overlap, boolean inTheRate)
            throws IOException {
        Map<String, Recording> files = new HashMap<>();
        whole.forEach((name, one) -> {
            int length = (int) one.length() / 10;
            for (int from = 0; from < one.length(); from += length) {
                int to = (int) Math.min(one.length(), from + length + overlap);
                double rate = inTheRate && from > 0 ? one.rate() / (1 + drift) : one.rate();
                files.put(name + from, part(one, from, to, 1000 + from / one.rate() * (1 + drift), rate));
            }
        });

        ScanResult result = scan(model, files);

        assertThat(result.warnings()).isEmpty();
        assertThat(result.triggers())
                .zipSatisfy(
                        HIDDEN,
                        (trigger, wavelet) -> assertThat(trigger.time())
                                .isCloseTo(1000 + wavelet.time() * (1 + drift), within(0.008)));
    }

    @Test
    void samplesThatDifferAreNamedAndOneLostSampleIsBridged() throws IOException {
        Map<String, Recording> files = new HashMap<>();
        whole.forEach((name, one) -> files.put(name, part(one, 0, (int) one.length(), 1000, one.rate())));
        files.put("other", part(whole.get("up"), 0, 1777, 1200, 177.7));
        files.put("east", part(whole.get("east"), 0, 30_000, 1000, 100));
        files.put("east later", part(whole.get("east"), 30_001, 60_000, 1300.01, 100));

        ScanResult result = scan(model, files);

        assertThat(result.triggers()).hasSameSizeAs(HIDDEN);
        assertThat(result.searched("east")).hasSize(1);
        assertThat(result.warnings())
                .singleElement()
                .asString()
                .startsWith("up, 1200.00 to 1210.00: up and other overlap, and their samples differ.");
    }

    @Test
    void sharedTimeComesFromTheRecordingThatHasItsSamples() throws IOException {
        Recording east = whole.get("east");
        Memory padded = part(east, 0, 35_000, 1000, 100);
        Arrays.fill(padded.samples(), 25_000, 35_000, Double.NaN);

        ScanResult result = scan(model, Map.of("padded", padded, "later", part(east, 24_000, 60_000, 1240, 100)));

        assertThat(result.triggers())
                .hasSameSizeAs(scan(model, Map.of("east", east)).triggers());
    }

    @Test
    void aGapIsFilledFromARecordingWithinItAndWhatIsLeftOverIsNamed() throws IOException {
        Recording east = whole.get("east");
        Memory day = part(east, 0, 60_000, 1000, 100);
        Arrays.fill(day.samples(), 25_000, 35_000, Double.NaN);
        Memory resent = part(east, 24_000, 36_000, 1240, 100);

        assertThat(scan(model, Map.of("day", day, "resent", resent)).triggers())
                .hasSameSizeAs(scan(model, Map.of("east", east)).triggers());
        Arrays.fill(resent.samples(), 100, 600, Double.NaN);
        assertThat(scan(model, Map.of("day", day, "resent", resent)).warnings())
                .anyMatch(warning -> warning.contains("lacks 500 samples"));
    }

    @Test
    void oneStampThatIsALittleEarlyIsAFastClock() throws IOException {
        Recording east = whole.get("east");

        ScanResult result = scan(
                model, Map.of("a", part(east, 0, 30_000, 1000, 100), "b", part(east, 30_000, 60_000, 1299.97, 100)));

        assertThat(result.warnings()).noneMatch(warning -> warning.contains("overlap"));
        assertThat(result.triggers())
                .hasSameSizeAs(scan(model, Map.of("east", east)).triggers());
    }

    @Test
    void strainWhoseClockDriftsIsOneStretchOnItsStamps() throws IOException {
        Injection signal = Scans.signal(239.99, 0.2, 30);
        Memory strain = Scans.simulate("h1", 1024, 300, signal);
        Map<String, Recording> files = new HashMap<>();
        for (int minute = 0; minute < 5; minute++) {
            files.put(
                    "file " + minute,
                    part(strain, 61_440 * minute, 61_440 * (minute + 1), Scans.START + 60.006 * minute, 1024));
        }

        ScanResult result = Scans.scan(Scans.REQUEST, Scans.ENGINE, files);

        assertThat(result.searched("H1")).hasSize(1).isEqualTo(result.searched("h1"));
        Trigger uncut = Scans.near(Scans.scan(strain), signal.time()).get(0);
        Trigger cut = Scans.near(result, signal.time()).get(0);
        assertThat(cut.time() - uncut.time()).isCloseTo(0.024, within(0.002));
        assertThat(cut.snr()).isCloseTo(uncut.snr(), withinPercentage(1));
    }
}
