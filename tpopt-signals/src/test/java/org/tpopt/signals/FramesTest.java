package org.tpopt.signals;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.tpopt.signals.Samples.GPS;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.Recording;

/** Frame files that the test encodes. BinaryWritersTest has those of the real writers. */
class FramesTest {
    @TempDir
    Path folder;

    private final FrameEncoder file = new FrameEncoder(9, LITTLE_ENDIAN);

    private Input saved() throws IOException {
        return file.save(folder.resolve("x.gwf"));
    }

    private static List<Packing> packings(int version) {
        return List.of(Packing.values()).subList(0, version < 9 ? 4 : 6);
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 7, 8, 9})
    void everyTypeIsReadInEveryCompressionAndByteOrder(int version) throws IOException {
        for (ByteOrder order : List.of(LITTLE_ENDIAN, BIG_ENDIAN)) {
            for (Packing packing : packings(version)) {
                for (int type : new int[] {0, 1, 2, 3, 4, 5, 9, 10, 11, 12}) {
                    if (version < 9 && packing == Packing.SUPPRESSED && FrameEncoder.WIDTHS[type] == 1) {
                        continue;
                    }
                    double[] samples = new SplittableRandom(type)
                            .ints(301, type < 9 ? -128 : 0, type < 9 ? 128 : 256)
                            .mapToDouble(top ->
                                    Math.scalb((double) top, Math.min(55, 8 * FrameEncoder.WIDTHS[type] - 8)))
                            .toArray();
                    Arrays.fill(samples, 100, 200, 7);
                    FrameEncoder encoder = new FrameEncoder(version, order).frame(GPS);
                    encoder.packing = packing;
                    encoder.type = type;
                    Input input = encoder.channel("V1:X", 20, samples).save(folder.resolve("x"));
                    assertThat(Reading.only(input).samples())
                            .as("%s %s type %d", order, packing, type)
                            .isEqualTo(samples);
                }
            }
        }
    }

    @Test
    void framesAreJoinedInOrderOfTimeAndPartedAtGapsAndChangesOfRate() throws IOException {
        file.timeOffset = 0.125;
        file.startX = 0.0625;
        file.frame(GPS + 1.5).channel("H1:X", 2, 3, 4);
        file.frame(GPS + 0.5).channel("H1:X", 2, 1, 2);
        file.frame(GPS + 2.5);
        file.frame(GPS + 3.5).channel("H1:X", 2, 5, 6);
        file.frame(GPS + 4.5).channel("H1:X", 1, 7);
        assertThat(Reading.all(saved()))
                .extracting(Reading::start, Reading::rate, Reading::samples)
                .containsExactly(
                        tuple(GPS + 0.6875, 2.0, new double[] {1, 2, 3, 4}),
                        tuple(GPS + 3.6875, 2.0, new double[] {5, 6}),
                        tuple(GPS + 4.6875, 1.0, new double[] {7}));
    }

    @Test
    void aFoldersFramesAreLeftOutIfTheyCopyAnotherFile() throws IOException {
        file.frame(GPS).channel("H1:X", 2, 1, 2).save(folder.resolve("first.gwf"));
        Files.copy(folder.resolve("first.gwf"), folder.resolve("second.gwf"));
        Files.write(folder.resolve("second.txt.gz"), Samples.gzip("5\n6\n".getBytes(US_ASCII)));
        List<Reading> readings = Reading.all(Input.of(folder).with("rate", 2));
        assertThat(readings).map(Reading::samples).containsExactly(new double[] {1, 2}, new double[] {5, 6});
        assertThat(readings.get(0).notes()).contains("left out second.gwf");
    }

    @Test
    void framesThatOverlapAreRefused() throws IOException {
        file.frame(GPS).channel("H1:X", 2, 1, 2, 3, 4).frame(GPS + 1.5).channel("H1:X", 2, 5, 6);
        Input input = saved();
        assertThatThrownBy(() -> Reading.all(input)).hasMessageContaining("two sets of samples for GPS 1126259447.5.");
    }

    /** Each channel holds its own place in the list. Hundreds of others come first. */
    private Input withChannels(String names) throws IOException {
        file.frame(GPS);
        for (int i = 0; i < 300; i++) {
            file.channel("H1:PEM-" + i, 1, -1);
        }
        String[] each = names.split(" ", -1);
        for (int i = 0; i < each.length; i++) {
            file.channel(each[i], 1, i);
        }
        return saved();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            H1:GDS-CALIB_STRAIN L1:GDS-CALIB_STRAIN V1:Hrec_hoft_16384Hz | ''                | H1=0 L1=1 V1=2
            E1:STRAIN E2:STRAIN                                          | ''                | E1=0 E2=1
            H1:STRAIN H1:STRAIN_CLEAN                                    | H1:STRAIN_CLEAN   | H1=1
            H1:A H1:B                                                    | 'L1:B, H1:B'      | H1=1
            H1:A H1:B L1:A                                               | H1:OLD,H1:B,L1:A  | H1=1 L1=2
            """)
    void channelsAreChosenByName(String names, String asked, String expected) throws IOException {
        assertThat(Reading.all(withChannels(names).with("channel", asked)))
                .map(one -> one.detector() + "=" + (int) one.samples()[0])
                .containsExactly(expected.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            H1:STRAIN H1:STRAIN_CLEAN | ''        | 302 time series (H1:STRAIN, H1:STRAIN_CLEAN, H1:PEM-0,
            H1:A                      | ''        | is not obvious
            H1:A H1:DARM_ERR          | darm      | (H1:DARM_ERR, H1:PEM-0,
            H1:A L1:A                 | H1:A,L1:B | none is 'L1:B'
            """)
    void aDoubtfulChoiceIsRefusedWithTheLikelyChannelsFirst(String names, String asked, String message)
            throws IOException {
        Input input = withChannels(names).with("channel", asked);
        assertThatThrownBy(() -> Reading.all(input)).hasMessageContainingAll(message, "`channel=NAME`");
    }

    @Test
    void slopeAndBiasAreAppliedAsByGwpy() throws IOException {
        file.className = "FrAdcData";
        file.extraElements = new Object[] {"bias REAL_8", 10.0, "slope REAL_8", 0.5};
        file.frame(GPS).channel("V1:X", 2, 2, 4).channel("L1:X", 2, 2, 4);
        Input input = saved();
        double[] scaled = {11, 12};
        double[] stored = {2, 4};
        assertThat(Reading.all(input)).map(Reading::samples).containsExactly(scaled, stored);
        assertThat(Reading.all(input).get(0).notes()).contains("V1:X is read with its", "`scaled=true`");
        assertThat(Reading.all(input.with("scaled", true)))
                .map(Reading::samples)
                .containsExactly(scaled, scaled);
        assertThat(Reading.all(input.with("scaled", false)))
                .map(Reading::samples)
                .containsExactly(stored, stored);
    }

    @Test
    void blocksThatVersion9MarksAsInvalidAreMissing() throws IOException {
        file.invalidBlocks = new byte[] {0, 2, 0};
        file.frame(GPS).channel("H1:X", 6, 1, 2, 3, 4, 5, 6);
        Input input = saved();
        assertThat(Reading.only(input).missing()).containsExactly(2, 3);
        assertThat(Reading.only(input.with("quality", "none")).missing()).isEmpty();
    }

    @Test
    void aLongVectorIsReadFromSeveralThreadsEvenIfItsFileIsGzipped() throws IOException {
        double[] strain = Samples.strain(100_000);
        Files.write(
                folder.resolve("x.gwf.gz"),
                Samples.gzip(file.frame(GPS).channel("H1:X", 4096, strain).finish()));
        try (Recording recording = SOURCES.openRecordings(Input.of(folder)).get(0)) {
            double[] read = new double[strain.length];
            IntStream.range(0, 10)
                    .parallel()
                    .forEach(part -> assertThatCode(() -> recording.read(10_000L * part, 10_000, read, 10_000 * part))
                            .doesNotThrowAnyException());
            assertThat(read).isEqualTo(strain);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 8})
    void samplesAreNotTouchedUntilTheyAreReadAndThenAreVerified(int version) throws IOException {
        FrameEncoder encoder = new FrameEncoder(version, LITTLE_ENDIAN).frame(GPS);
        encoder.packing = Packing.RAW;
        byte[] bytes = encoder.channel("H1:X", 4096, Samples.strain(4096)).finish();
        bytes[bytes.length / 2] ^= 1;
        try (Recording recording =
                SOURCES.openRecordings(Samples.file(folder.resolve("x"), bytes)).get(0)) {
            assertThat(recording.length()).isEqualTo(4096);
            assertThatThrownBy(() -> recording.read(0, 1, new double[1], 0))
                    .hasMessageContainingAll("is damaged at byte", "checksum");
        }
    }

    @Test
    void otherFaultsAreRefusedWithTheirCause() throws IOException {
        file.type = 7;
        byte[] complex = file.frame(GPS).channel("H1:X", 1, 1, 2).finish();
        assertRefused(complex, "H1:X is not a series of real numbers");
        assertRefused(Arrays.copyOf(complex, complex.length - 1), "is truncated");
        assertRefused(Arrays.copyOf(complex, complex.length + 40), "more follows its end");
        assertRefused(new FrameEncoder(4, BIG_ENDIAN).finish(), "version 4, but only 6 to 9");
        assertRefused(new FrameEncoder(8, BIG_ENDIAN).frame(GPS).finish(), "holds no time series");
    }

    private void assertRefused(byte[] bytes, String message) throws IOException {
        Input input = Samples.file(folder.resolve("x"), bytes);
        assertThatThrownBy(() -> Reading.all(input)).hasMessageContaining(message);
    }

    /** With checksums a damaged file gives the right samples or none. Without, it must only never crash. */
    @ParameterizedTest
    @CsvSource({"6, false", "8, false", "9, false", "7, true", "8, true", "9, true"})
    void mutationsAreReadOrRefused(int version, boolean checksums) throws IOException {
        FrameEncoder encoder = new FrameEncoder(version, version % 2 == 0 ? LITTLE_ENDIAN : BIG_ENDIAN);
        encoder.checksums = checksums;
        double start = GPS;
        for (Packing packing : packings(version)) {
            encoder.packing = packing;
            encoder.frame(start++).channel("H1:STRAIN", 160, Samples.strain(160));
            encoder.channel("H1:DQMASK", 1, 3);
        }
        byte[] original = encoder.finish();
        Reading right = Reading.only(Samples.file(folder.resolve("x"), original));
        Fuzz.run(original, version, folder.resolve("x"), input -> {
            List<Reading> readings = Fuzz.readStarts(input);
            if (checksums) {
                assertThat(readings)
                        .extracting(Reading::detector, Reading::start, Reading::rate, Reading::samples)
                        .containsExactly(tuple("H1", GPS, 160.0, right.samples()));
            }
        });
    }
}
