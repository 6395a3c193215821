package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.signals.Samples.GPS;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.api.Spectrum;

/** Reads what NumPy, h5py, PyCBC, GWpy and the exporter really write. */
class RealWritersTest {
    private static final float[] WHOLE = Samples.whole(37, 50).data();
    private static final double[] STRAIN = Samples.strain(8192);

    @TempDir
    static Path folder;

    @BeforeAll
    static void write() throws IOException, InterruptedException {
        Samples.python(folder, "src/test/python/write_samples.py", folder.toString());
    }

    private static Input input(String name) {
        return Input.of(folder.resolve(name));
    }

    private static float[] raw(String name) throws IOException {
        return Samples.raw(Files.readAllBytes(folder.resolve(name)));
    }

    @Test
    void anExportComesBackSampleForSample() throws IOException {
        Examples examples = SOURCES.read(input("export.hdf"));
        assertThat(examples.signals().columns()).isEqualTo(2048);
        assertThat(examples.signals().data()).isEqualTo(raw("export.raw"));
        assertThat(examples.sampleRate()).hasValue(2048);
        int column = examples.parameters().names().indexOf("spin2y");
        for (int row = 0; row < 3; row++) {
            assertThat((float) examples.parameters().get(row, column)).isEqualTo(raw("spin2y.raw")[row]);
        }
    }

    @Test
    void everyTypeOrderAndStorageGivesTheSameMatrix() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.filter(file -> file.getFileName().toString().startsWith("matrix-")))
                    .hasSizeGreaterThan(80)
                    .allSatisfy(file -> {
                        Examples examples = SOURCES.read(Input.of(file));
                        assertThat(examples.signals().columns()).isEqualTo(50);
                        assertThat(examples.signals().data()).isEqualTo(WHOLE);
                    });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"two.npz", "two.h5"})
    void severalDatasetsNeedTheOptionThatChoosesOne(String name) {
        assertThatThrownBy(() -> SOURCES.read(input(name)))
                .hasMessageContainingAll("test (37 x 50), train (37 x 50)", "`dataset=NAME`");
        assertThatThrownBy(() -> SOURCES.read(input(name).with("dataset", "tset")))
                .hasMessageContainingAll("no dataset 'tset'", "test (37 x 50)");
        assertThat(SOURCES.read(input(name).with("dataset", "test")).signals().data())
                .isEqualTo(WHOLE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ns", "us", "ms", "min", "h", "d"})
    void gwpysClockIsReadInItsOwnUnit(String unit) throws IOException {
        Reading reading = Reading.only(input("gwpy-" + unit + ".hdf5"));
        assertThat(reading.rate()).isEqualTo(2048);
        assertThat(reading.start()).isCloseTo(8, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "unwritten-plain-earliest",
                "unwritten-plain-latest",
                "unwritten-chunked-earliest",
                "unwritten-chunked-latest",
                "nameless"
            })
    void injectionMasksAndNamesOfBitsThatHoldNothingCountAsAbsent(String name) throws IOException {
        assertThat(Reading.only(input(name + ".hdf5")).missing()).hasSize(1024).startsWith(1024);
    }

    @Test
    void linksThatLoopOrLeadNowhereAreNotFollowed() {
        assertThat(SOURCES.read(input("looped.h5")).signals().data()).isEqualTo(WHOLE);
    }

    @ParameterizedTest
    @CsvSource({
        "complex.npy, complex numbers",
        "objects.npy, pickled",
        "records.npy, named fields",
        "spectrum.hdf, frequency series",
        "gwpy-power.hdf5, frequency series",
        "boastful.h5, its header claims",
        "nested.h5, 32 nested groups",
        "future.hdf, Upgrade TpopT"
    })
    void refusalsNameTheCause(String name, String cause) {
        assertThatThrownBy(() -> SOURCES.read(input(name)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(name, cause);
    }

    @ParameterizedTest
    @CsvSource({
        "pycbc-2048.hdf, 2048", "pycbc-2048.npy, 2048", "pycbc-2048.txt, 2048", "pycbc-2048.rounded.hdf, 2048",
        "pycbc-1000.hdf, 1000", "pycbc-1000.npy, 1000", "pycbc-1000.txt, 1000", "gwpy.csv, 2048"
    })
    void aSeriesKeepsItsSamplesAndItsExactRate(String name, double rate) throws IOException {
        try (Recording recording = SOURCES.openRecordings(input(name)).get(0)) {
            assertThat(recording.rate()).isEqualTo(rate);
            assertThat(recording.start()).isEqualTo(GPS);
            assertThat(Samples.all(recording)).isEqualTo(STRAIN);
        }
    }

    @Test
    void singlePrecisionStrainDoesNotUnderflow() throws IOException {
        try (Recording recording =
                SOURCES.openRecordings(input("pycbc-2048.single.hdf")).get(0)) {
            assertThat(Samples.all(recording)).containsExactly(STRAIN, within(1e-25));
        }
    }

    @ParameterizedTest
    @CsvSource({"mlgwsc.hdf, H1+0 H1+100 L1+0 L1+100", "gwpy.hdf5, H1+0 L1+0"})
    void eachStretchOutlivesTheOthersOfItsFile(String name, String stretches) throws IOException {
        List<Recording> recordings = SOURCES.openRecordings(input(name));
        assertThat(recordings.stream().map(each -> each.detector() + "+" + (long) (each.start() - GPS)))
                .containsExactly(stretches.split(" ", -1));
        for (Recording recording : recordings) {
            assertThat(Samples.all(recording)).isEqualTo(STRAIN);
            recording.close();
        }
    }

    @ParameterizedTest
    @CsvSource({"'DATA,CBC_CAT1', 2 7", "'data,cbc_cat2', 4 7", "DATA, 7", "none, 9"})
    void secondsThatFailTheirFlagsAreNaN(String flags, String seconds) throws IOException {
        List<String> failed = Arrays.asList(seconds.split(" ", -1));
        double[] expected = IntStream.range(0, STRAIN.length)
                .mapToDouble(i -> failed.contains(Integer.toString(i / 1024)) ? Double.NaN : STRAIN[i])
                .toArray();
        try (Recording recording = SOURCES.openRecordings(input("gwosc.hdf5").with("quality", flags))
                .get(0)) {
            assertThat(recording.detector()).isEqualTo("L1");
            assertThat(Samples.all(recording)).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"waveforms", "waveforms.hdf"})
    void paddedWaveformsAreAlignedOnTheirPeaks(String name) throws IOException {
        Input input = input(name).with("length", 1024);
        Examples examples = SOURCES.read(input);
        int peak = largest(examples.signals().row(0));
        assertThat(examples.sampleRate()).hasValue(1024);
        assertThat(Samples.notes(input)).contains("3 signals", "aligned", "index " + peak);
        List<String> originals = List.of("wave1.raw", "wave2.raw", "wave10.raw");
        for (int row = 0; row < 3; row++) {
            float[] original = raw(originals.get(row));
            int from = largest(original) - 300;
            assertThat(Arrays.copyOfRange(examples.signals().row(row), peak - 300, peak + 10))
                    .isEqualTo(Arrays.copyOfRange(original, from, from + 310));
        }
    }

    private static int largest(float[] signal) {
        return IntStream.range(0, signal.length).reduce(0, (a, b) -> signal[b] > signal[a] ? b : a);
    }

    private static double[] savedPower() {
        return IntStream.range(0, 8192)
                .mapToDouble(k -> 1e-46 * (k * 37 % 1009))
                .toArray();
    }

    @Test
    void everyWriterGivesTheSameSpectrumExactly() throws IOException {
        double[] frequencies =
                IntStream.range(0, 8192).mapToDouble(k -> k / 4.0).toArray();
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.filter(file -> file.getFileName().toString().startsWith("psd-")))
                    .hasSize(10)
                    .allSatisfy(file -> {
                        Spectrum spectrum = SOURCES.readPsd(Input.of(file));
                        assertThat(spectrum.frequencies()).isEqualTo(frequencies);
                        assertThat(spectrum.power()).isEqualTo(savedPower());
                    });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"power.hdf5", "power.txt", "power.csv", "amplitude.hdf5", "uneven.hdf5"})
    void gwpysSpectraKeepTheirFrequencies(String name) {
        Input input = input("gwpy-" + name);
        Spectrum spectrum = name.startsWith("amplitude") ? SOURCES.readAsd(input) : SOURCES.readPsd(input);
        assertThat(spectrum.frequencies()[0]).isEqualTo(20);
        assertThat(spectrum.at(50) / 50e-46).isCloseTo(1, within(1e-3));
        if (name.endsWith("hdf5")) {
            assertThatThrownBy(() -> SOURCES.openRecordings(input)).hasMessageContaining("is a frequency series");
        }
    }

    @Test
    void pycbcsSegmentsAreAveragedAsPycbcDoes() {
        Map<String, Spectrum> merged = SOURCES.readSpectra(input("merged.hdf"), Spectrum.Density.POWER);
        assertThat(merged).containsOnlyKeys("H1", "L1");
        merged.forEach((detector, spectrum) -> {
            Spectrum average = SOURCES.readPsd(input("average-" + detector + ".hdf"));
            assertThat(spectrum.at(50) / average.at(50)).isCloseTo(1, within(1e-6));
            assertThat(spectrum.at(19.5)).isZero();
        });
        assertThatThrownBy(() -> SOURCES.readAsd(input("merged.hdf"))).hasMessageContaining("with `psd FILE`");
    }

    @ParameterizedTest
    @ValueSource(strings = {"table.npy", "vectors.npz", "dates.npz", "table.h5", "vectors.h5"})
    void aLostPacketIsAGapInEveryContainer(String name) throws IOException {
        try (Recording recording =
                SOURCES.openRecordings(input("stamped-" + name)).get(0)) {
            assertThat(recording.rate()).isEqualTo(130);
            assertThat(recording.start()).isCloseTo(GPS, within(1e-4));
            assertThat(Samples.all(recording))
                    .isEqualTo(IntStream.range(0, 1000)
                            .mapToDouble(i -> i < 500 || i >= 573 ? i : Double.NaN)
                            .toArray());
        }
    }

    @Test
    void aSinglePrecisionAmplitudeDoesNotUnderflowWhenSquared() {
        double[] squares = Arrays.stream(savedPower())
                .map(power -> (float) Math.sqrt(power))
                .map(amplitude -> amplitude * amplitude)
                .toArray();
        assertThat(SOURCES.readAsd(input("asd-single.npy")).power()).isEqualTo(squares);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            two-psds.hdf       | holds the spectra of H1, L1. Choose one with `spectrum=NAME`
            pycbc-2048.hdf     | no real frequency series
            complex-series.hdf | no real frequency series
            complex-series.npy | not an N x 2 array of real numbers
            complex-series.txt | If it is a complex series
            gwpy-amplitude.hdf5 | Give it with `asd FILE`
            spectrum.hdf       | dataset data: The spectrum has -5.04
            two.npz            | 'npz' reads no spectra
            """)
    void whatIsNotOneSpectrumIsRefused(String name, String message) {
        assertThatThrownBy(() -> SOURCES.readPsd(input(name)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(name, message);
    }
}
