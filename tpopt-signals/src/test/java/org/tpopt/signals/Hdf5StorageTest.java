package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.tpopt.signals.Samples.GPS;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;

/** However h5py stores an array, it is read as h5py reads it, or refused with the true cause. */
class Hdf5StorageTest {
    private static final int TRIALS = Integer.getInteger("tpopt.fuzz.trials", 300);

    @TempDir
    static Path folder;

    /** A dataset, and what h5py reads from it. */
    private record StoredCase(String file, String dataset, int axes, double[] values) {
        Input input() {
            return Hdf5StorageTest.input(file, dataset).with("source", "hdf5");
        }
    }

    @BeforeAll
    static void write() throws IOException, InterruptedException {
        Samples.python(folder, "-B", "src/test/python/write_hdf5_storage.py", folder.toString());
    }

    private static Input input(String file, String dataset) {
        return Input.of(folder.resolve(file)).with("dataset", dataset);
    }

    private static List<StoredCase> cases(String group) throws IOException {
        DoubleBuffer raw = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(group + ".raw")))
                .asDoubleBuffer();
        List<StoredCase> cases = new ArrayList<>();
        for (String line : Files.readAllLines(folder.resolve(group + ".cases"))) {
            String[] cells = line.split("\t", -1);
            double[] values = new double[Integer.parseInt(cells[3])];
            raw.get(values);
            cases.add(new StoredCase(cells[0], cells[1], Integer.parseInt(cells[2]), values));
        }
        return cases;
    }

    private static double[] samples(Input input) throws IOException {
        try (Recording recording = SOURCES.openRecordings(input.with("rate", 1)).get(0)) {
            return Samples.all(recording);
        }
    }

    private static void assertSeries(Input input, double[] values) throws IOException {
        try (Recording recording = SOURCES.openRecordings(input).get(0)) {
            assertThat(recording.start()).as("%s", input).isEqualTo(GPS);
            assertThat(recording.rate()).as("%s", input).isEqualTo(64);
            assertThat(Samples.all(recording)).as("%s", input).isEqualTo(values);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "filter_orders, 1182",
        "indexes, 2286",
        "long_indexes, 36",
        "resized, 492",
        "types, 402",
        "scale_offset, 1302"
    })
    void everyArrayIsReadAsH5pyReadsIt(String group, int count) throws IOException {
        List<StoredCase> cases = cases(group);
        assertThat(cases).hasSizeGreaterThanOrEqualTo(count);
        List<String> wrong = new ArrayList<>();
        for (StoredCase each : cases) {
            boolean same = each.axes() == 1
                    ? Arrays.equals(samples(each.input()), each.values())
                    : Arrays.equals(signals(each.input()), rounded(each.values()));
            if (!same) {
                wrong.add(each.file() + ": " + each.dataset());
            }
        }
        assertThat(wrong).isEmpty();
    }

    private static float[] signals(Input input) {
        return SOURCES.read(input.with("first-column", "data").with("layout", "rows"))
                .signals()
                .data();
    }

    private static float[] rounded(double[] values) {
        float[] rounded = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            rounded[i] = (float) values[i];
        }
        return rounded;
    }

    @Test
    void aSeriesKeepsItsClockInAnyFileAmongAnyNeighboursAndBehindAnyLink() throws IOException {
        assertThat(cases("files")).hasSize(151).allSatisfy(each -> assertSeries(each.input(), each.values()));
    }

    @Test
    void chunksThatWereNeverWrittenAreNoted() {
        assertThat(Samples.notes(input("resized-latest.h5", "holes (None,) 3 ifset")))
                .contains("78 of its 90 chunks were never written, and are read as its fill value, 3.0.");
    }

    /** Written by hdf5plugin 7.1 as the float32 {@code arange(n) % 101}, in one chunk, with blocks of 64 numbers. */
    @ParameterizedTest
    @ValueSource(strings = {"lz4", "bitshuffle"})
    void lz4IsReadWhereverItsLastBlockEnds(String filter) throws IOException {
        Input input = Samples.file(folder.resolve("plugins.h5"), Samples.resource("hdf5plugin.h5"));
        for (int length : new int[] {5, 43, 128, 131, 136, 171}) {
            assertThat(samples(input.with("dataset", filter + "/" + length)))
                    .isEqualTo(
                            IntStream.range(0, length).mapToDouble(i -> i % 101).toArray());
        }
    }

    @Test
    void aFileThatIsStillBeingWrittenGivesWhatWasFlushed() throws IOException {
        assertSeries(input("swmr-open.h5", "x"), samples(input("swmr.h5", "x")));
    }

    @Test
    void aFileOfNothingButExternalLinksGivesWhatTheyLeadTo() {
        assertThatThrownBy(() -> SOURCES.openRecordings(Input.of(folder.resolve("to-plain-latest.h5"))))
                .hasMessageContaining("2 datasets: chunked (200), group/größe (200)");
    }

    @Test
    void theRemedyForStorageThatIsNotReadGivesTheSeries() throws IOException, InterruptedException {
        Map<String, String> causes = Map.of(
                "szip.h5", "is compressed with szip",
                "nbit.h5", "is compressed with nbit",
                "twelve-bit.h5", "holds numbers with an unusual layout of bits",
                "virtual.h5", "is a virtual dataset",
                "external.h5", "keeps its values in external files");
        List<StoredCase> cases = cases("unread");
        assertThat(cases).hasSameSizeAs(causes.keySet());
        StringBuilder script = new StringBuilder();
        for (StoredCase each : cases) {
            Throwable refusal = catchThrowable(() -> samples(each.input()));
            assertThat(refusal)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(each.file() + ", dataset x " + causes.get(each.file()));
            Path copy = Files.copy(folder.resolve(each.file()), folder.resolve("copy-" + each.file()));
            script.append(String.valueOf(refusal.getMessage())
                            .replaceFirst(".*In Python: ", "")
                            .replace("COPY", "r'" + copy + "'"))
                    .append('\n');
        }
        Samples.python(folder, "-c", script.toString());
        for (StoredCase each : cases) {
            assertSeries(input("copy-" + each.file(), "x"), each.values());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "zstd.h5, x, 'the filter 32015, which TpopT does not read'",
        "zstd.h5, x, 'import h5py, hdf5plugin;'",
        "unwritten.h5, contiguous, never written",
        "unwritten.h5, chunked, never written",
        "unwritten.h5, lost, 'a link to the file absent.h5, which is missing'",
        "plain-latest.h5, loop, has no dataset",
        "plain-latest.h5, complex, does not hold real numbers"
    })
    void otherRefusalsNameTheirCause(String file, String dataset, String cause) {
        assertThatThrownBy(() -> samples(input(file, dataset)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(file, cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"long", "big", "text", "bytes"})
    void aStartMayBeAnyKindOfNumber(String kind) throws IOException {
        Input input = input("clocks.h5", "start/" + kind);
        assertSeries(input, samples(input));
        assertThat(Samples.notes(input)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"record", "pair", "flag", "date", "complex"})
    void aClockThatIsNoNumberIsNotLostInSilence(String kind) {
        assertThat(Samples.notes(input("clocks.h5", "start/" + kind)))
                .containsOnlyOnce("start_time is not one real number, so its times count from 0");
        assertThat(Samples.notes(input("clocks.h5", "step/" + kind)))
                .containsOnlyOnce("delta_t is not one real number, so it has no clock");
    }

    @ParameterizedTest
    @CsvSource({
        "strain, strain/Strain",
        "plain, strain/Strain",
        "shuffled, strain/Strain",
        "mask, quality/simple/DQmask",
        "names, quality/simple/DQShortnames",
        "spectrum, psd"
    })
    void aFlippedBitIsRefusedWithItsPlace(String kind, String dataset) {
        Input input = Input.of(folder.resolve("flipped-" + kind + ".h5"));
        assertThatThrownBy(() -> {
                    samples(input);
                    SOURCES.readPsd(input.with("source", "hdf5"));
                })
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        input.location() + ", dataset " + dataset, "starts at index [2]", "Fletcher32 checksum");
    }

    /** Only the later format has checksums on all its structures, so only there is every change either seen or harmless. */
    @ParameterizedTest
    @CsvSource({"earliest, false", "latest, true"})
    void aDamagedFileIsReadOrRefused(String version, boolean checksummed) throws IOException {
        Input sound = input("small-" + version + ".h5", "g/x");
        double[] values = samples(sound);
        SplittableRandom random = new SplittableRandom(version.hashCode());
        int refused = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] bytes = Files.readAllBytes(sound.path());
            bytes[random.nextInt(bytes.length)] ^= (byte) (1 + random.nextInt(255));
            Input input = Samples.file(folder.resolve("damaged.h5"), bytes);
            try {
                if (checksummed) {
                    assertSeries(input, values);
                } else {
                    try (Recording recording = SOURCES.openRecordings(input).get(0)) {
                        recording.read(
                                0, (int) Math.min(values.length, recording.length()), new double[values.length], 0);
                    }
                }
            } catch (InputException e) {
                assertThat(e).hasMessageContaining(input.location());
                refused++;
            }
        }
        assertThat(refused).isStrictlyBetween(0, TRIALS);
    }
}
