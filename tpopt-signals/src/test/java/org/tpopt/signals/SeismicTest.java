package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;

/** miniSEED, SAC, SLIST and TSPAIR, as ObsPy and libmseed write and read them. */
class SeismicTest {
    private static final int RECORD = 512;

    @TempDir
    static Path written;

    @TempDir
    Path folder;

    @BeforeAll
    static void runWriters() throws IOException, InterruptedException {
        Samples.python(written, "src/test/python/write_seismic.py", written.toString());
    }

    private static Input file(String name) {
        return Input.of(written.resolve(name));
    }

    private static byte[] bytes(String name) throws IOException {
        return Files.readAllBytes(written.resolve(name));
    }

    private static double[] doubles(String name) throws IOException {
        ByteBuffer stored = ByteBuffer.wrap(bytes(name));
        double[] values = new double[stored.capacity() / Double.BYTES];
        stored.asDoubleBuffer().get(values);
        return values;
    }

    /** The contract, on the first file of a kind. */
    abstract static class SeismicContract extends ContractsTest.NamedSourceContract {
        private final String kind;

        SeismicContract(String source, String kind) {
            super(source);
            this.kind = kind;
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) throws IOException {
            String[] cells =
                    Files.readAllLines(written.resolve(kind + ".cases")).get(0).split(" ", -1);
            Input input = Samples.file(folder.resolve("x"), bytes(cells[0])).with("channel", cells[1]);
            return Optional.of(new KnownRecording(input, Double.parseDouble(cells[3]), doubles(cells[4])));
        }
    }

    @Nested
    class MiniSeed extends SeismicContract {
        MiniSeed() {
            super("mseed", "arrangements");
        }
    }

    @Nested
    class Sac extends SeismicContract {
        Sac() {
            super("sac", "sac");
        }
    }

    @Nested
    class Slist extends SeismicContract {
        Slist() {
            super("slist", "text");
        }
    }

    private static List<String> channels(Input input) {
        return SOURCES.openChannels(input).stream().map(Recording::channel).toList();
    }

    @ParameterizedTest
    @CsvSource({"encodings, 174", "clocks, 32", "arrangements, 14", "sac, 17", "text, 4"})
    void everyTraceIsReadExactly(String kind, int files) throws IOException {
        Map<String, List<String[]>> cases = Files.readAllLines(written.resolve(kind + ".cases")).stream()
                .map(line -> line.split(" ", -1))
                .collect(Collectors.groupingBy(cells -> cells[0]));
        assertThat(cases).hasSize(files);
        for (Map.Entry<String, List<String[]>> known : cases.entrySet()) {
            List<Recording> traces = SOURCES.openChannels(file(known.getKey()));
            assertThat(traces).as(known.getKey()).hasSameSizeAs(known.getValue());
            for (int i = 0; i < traces.size(); i++) {
                check(traces.get(i), known.getValue().get(i));
            }
        }
    }

    private static void check(Recording trace, String[] cells) throws IOException {
        double[] expected = doubles(cells[4]);
        assertThat(trace.channel()).as(cells[0]).isEqualTo(cells[1]);
        assertThat(trace.dated()).isTrue();
        assertThat(Math.round(trace.start() * 1e6)).as(cells[0]).isEqualTo(Long.parseLong(cells[2]));
        assertThat(trace.rate()).as(cells[0]).isCloseTo(Double.parseDouble(cells[3]), within(1e-14 * trace.rate()));
        assertThat(Arrays.mismatch(Samples.all(trace), expected)).as(cells[0]).isEqualTo(-1);
        SplittableRandom random = new SplittableRandom(1);
        for (int read = 0; read < 8; read++) {
            int first = random.nextInt(expected.length);
            int end = random.nextInt(first, expected.length + 1);
            double[] into = new double[1 + end - first];
            trace.read(first, end - first, into, 1);
            assertThat(Arrays.mismatch(into, 1, into.length, expected, first, end))
                    .as(cells[0])
                    .isEqualTo(-1);
        }
    }

    @Test
    void oneOfSeveralChannelsMustBeChosenForASingleRecording() throws IOException {
        Input input = file("channels");
        assertThatThrownBy(() -> SOURCES.openRecordings(input))
                .hasMessageContainingAll("BW.UH1..EHE, BW.UH1..SHZ, NZ.WVZ.10.HHZ", "`channel=NAME`");
        assertThat(Reading.only(input.with("channel", "BW.UH1..SHZ")).rate()).isEqualTo(50);
        assertThat(channels(input.with("channel", "*Z"))).containsExactly("BW.UH1..SHZ", "NZ.WVZ.10.HHZ");
        assertThatThrownBy(() -> channels(input.with("channel", "BW.UH2..SHZ"))).hasMessageContaining("none is");
    }

    @Test
    void aFolderIsReadWhateverItsFilesAreCalled() throws IOException {
        for (String name : List.of("small", "sac-0", "log")) {
            Files.write(folder.resolve(name + ".2013.048"), bytes(name));
        }
        Files.writeString(folder.resolve("notes"), "Fetched on Monday");
        Input input = Input.of(folder);
        assertThat(channels(input)).containsExactly("BW.UH1..SHZ", "NZ.WVZ.10.HHZ");
        assertThat(channels(input.with("channel", "NZ.*"))).containsExactly("NZ.WVZ.10.HHZ");
        assertThat(Reading.only(input.with("channel", "NZ.*")).samples()).hasSize(700);
    }

    @Test
    void aTraceServesAsAnExample() throws IOException {
        Examples examples = SOURCES.read(file("sac-2"));
        assertThat(examples.sampleRate()).hasValue(40);
        assertThat((double) examples.signals().data()[2999])
                .isEqualTo(Reading.only(file("sac-2")).samples()[2999]);
    }

    @Test
    void recordsThatDisagreeStayApartForTheScanToJudge() throws IOException {
        assertThat(Reading.all(file("disputed")).stream()
                        .mapToInt(trace -> trace.samples().length)
                        .sum())
                .isEqualTo(Reading.only(file("overlap")).samples().length + 994);
    }

    @Test
    void extraHeadersOfOver32767BytesArePassedOver() throws IOException {
        ByteBuffer original = ByteBuffer.wrap(bytes("STEIM2-v3-128")).order(ByteOrder.LITTLE_ENDIAN);
        int head = 40 + original.get(33);
        int payload = original.getInt(36);
        byte[] extra = ("{\"x\":\"" + "y".repeat(40_000) + "\"}").getBytes(StandardCharsets.UTF_8);
        ByteBuffer record = ByteBuffer.allocate(head + extra.length + payload).order(ByteOrder.LITTLE_ENDIAN);
        record.put(original.array(), 0, head).put(extra).put(original.array(), head + original.getChar(34), payload);
        CRC32C sum = new CRC32C();
        sum.update(record.putChar(34, (char) extra.length).putInt(28, 0).array());

        double[] samples = Reading.only(Samples.file(
                        folder.resolve("x"),
                        record.putInt(28, (int) sum.getValue()).array()))
                .samples();

        assertThat(Reading.only(file("STEIM2-v3-128")).samples()).startsWith(samples);
        assertThat(samples).hasSize(original.getInt(24));
    }

    @Test
    void aVolumeWithNoDataIsToldSo() throws IOException {
        Input dataless = Samples.file(
                folder.resolve("x"),
                String.format(Locale.ROOT, "%-4096s", "000001V 0100060 2.412").getBytes(StandardCharsets.UTF_8));

        assertThatThrownBy(() -> SOURCES.openRecordings(dataless)).hasMessageContaining("holds no samples");
    }

    @Test
    void aRecordThatFailsItsIntegrityCheckIsRefusedOrLeftOut() throws IOException {
        byte[] bytes = bytes("small");
        bytes[RECORD + 203] ^= 1;
        Input input = Samples.file(folder.resolve("x"), bytes);
        assertThatThrownBy(() -> Reading.all(input))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        "byte 512", "NZ.WVZ.10.HHZ at 2013-02-17T", "integrity", "`skip-damaged=true`");
        double[] expected = Reading.only(file("small")).samples();
        ByteBuffer headers = ByteBuffer.wrap(bytes);
        int first = headers.getShort(30);
        Arrays.fill(expected, first, first + headers.getShort(RECORD + 30), Double.NaN);
        assertThat(Reading.only(input.with("skip-damaged", true)).samples()).isEqualTo(expected);
    }

    @Test
    void aDamagedHeaderOrACutIsRefusedOrAGap() throws IOException {
        byte[] bytes = Arrays.copyOf(bytes("small"), 3 * RECORD + 100);
        Input cut = Samples.file(folder.resolve("cut"), bytes);
        assertThatThrownBy(() -> Reading.all(cut)).hasMessageContainingAll("byte 1536", "cut short");
        bytes[RECORD + 6] = '?';
        Input input = Samples.file(folder.resolve("x"), bytes);
        assertThatThrownBy(() -> Reading.all(input)).hasMessageContaining("byte 512");
        Reading whole = Reading.only(file("small"));
        List<Reading> pieces = Reading.all(input.with("skip-damaged", true));
        assertThat(pieces).hasSize(2).allSatisfy(piece -> {
            int first = (int) Math.round((piece.start() - whole.start()) * whole.rate());
            assertThat(piece.samples())
                    .isEqualTo(Arrays.copyOfRange(whole.samples(), first, first + piece.samples().length));
        });
    }

    @Test
    void anUnknownEncodingIsDamage() throws IOException {
        byte[] bytes = bytes("small");
        int format = ByteBuffer.wrap(bytes).getShort(46);
        while (ByteBuffer.wrap(bytes).getShort(format) != 1000) {
            format = ByteBuffer.wrap(bytes).getShort(format + 2);
        }
        bytes[RECORD + format + 4] = 77;
        Input input = Samples.file(folder.resolve("x"), bytes);
        assertThatThrownBy(() -> Reading.all(input)).hasMessageContainingAll("encoding 77", "skip-damaged");
        assertThat(Reading.all(input.with("skip-damaged", true))).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"geoscope", "no-blockette"})
    void theRewriteThatARefusalAdvisesIsRead(String name) throws Exception {
        String refusal = catchThrowable(() -> channels(file(name))).getMessage();
        String advice = refusal.replaceFirst(".* with (read\\(NAME.*\\)).*", "$1");
        Path rewritten = folder.resolve("new");
        Path script = Files.writeString(folder.resolve("advice.py"), """
                import sys
                from obspy import read
                NAME, NEW, SAMPLES = sys.argv[1:]
                %s
                read(NAME)[0].data.astype(">f8").tofile(SAMPLES)
                """.formatted(advice));
        Samples.python(
                folder,
                script.toString(),
                file(name).location(),
                rewritten.toString(),
                written.resolve(name + ".f8").toString());
        Reading trace = Reading.only(Input.of(rewritten));
        assertThat(trace.rate()).isEqualTo(100);
        assertThat(trace.samples()).hasSize(3000).isEqualTo(doubles(name + ".f8"));
    }

    @Test
    void version3IsHeldToItsChecksum() throws IOException {
        byte[] bytes = bytes("FLOAT32-v3-1000");
        bytes[500] ^= 1;
        assertThatThrownBy(() -> Reading.all(Samples.file(folder.resolve("x"), bytes)))
                .hasMessageContaining("fails its checksum");
    }

    @Test
    void sacThatIsCutOrNoTraceIsRefused() throws IOException {
        Input cut = Samples.file(folder.resolve("cut"), Arrays.copyOf(bytes("alphanumeric-3000"), 9000));
        assertThatThrownBy(() -> channels(cut)).hasMessageContaining("promises 3000 samples");
        byte[] spectrum = bytes("sac-0");
        spectrum[4 * 85] = 2;
        assertThatThrownBy(() -> channels(Samples.file(folder.resolve("x"), spectrum)))
                .hasMessageContaining("IFTYPE");
    }

    @Test
    void textThatBeliesItsHeadingIsRefusedWithItsLine() throws IOException {
        String heading = "TIMESERIES BW_UH1__SHZ_D, 3 samples, 50 sps, 2010-05-27T16:24:03.000000, %s, INTEGER, \n";
        Path file = folder.resolve("x");
        Map.of("1 2\n", "line 1 promises 3", "1 2 3\n4\n", "line 3 should head", "1 x 3\n", "line 2 has")
                .forEach((body, problem) -> assertThatThrownBy(
                                () -> channels(Input.of(Files.writeString(file, heading.formatted("SLIST") + body))))
                        .hasMessageContaining(problem));
        StringBuilder pairs = new StringBuilder(heading.formatted("TSPAIR"));
        for (int i = 0; i < 3; i++) {
            pairs.append("2010-05-27T16:24:03.").append(i).append("  7\n");
        }
        Input input = Input.of(Files.writeString(file, pairs));
        assertThatThrownBy(() -> channels(input)).hasMessageContainingAll("line 3", "`source text`");
        assertThat(Reading.only(input.with("source", "text")).rate()).isEqualTo(10);
    }

    @ParameterizedTest
    @CsvSource({
        "small, mseed, 1024",
        "INT16-60-8, mseed, 512",
        "STEIM2-v3-128, mseed, 0",
        "sac-v7, sac, 0",
        "alphanumeric-2998, sac, 0",
        "SLIST, slist, 0"
    })
    void mutationsAreReadOrRefused(String name, String source, int kept) throws IOException {
        byte[] bytes = kept == 0 ? bytes(name) : Arrays.copyOf(bytes(name), kept);
        Fuzz.run(bytes, 15, folder.resolve("x"), input -> {
            Fuzz.readStarts(
                    input.with("source", source).with("skip-damaged", true).with("channel", 1));
            Fuzz.readStarts(input.with("channel", 1));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"similar-events", "unterhaching"})
    void realFoldersAreRead(String name) throws IOException {
        String data = System.getenv("TPOPT_DATA");
        assumeTrue(data != null && Files.isDirectory(Path.of(data, "seismic")), "TPOPT_DATA holds no seismic folder");
        List<Recording> traces = SOURCES.openChannels(Input.of(Path.of(data, "seismic", name)));
        assertThat(traces).hasSizeGreaterThanOrEqualTo(6);
        for (Recording trace : traces) {
            assertThat(trace.channel()).matches("\\w+\\.\\w+\\.\\w*\\.\\w+");
            assertThat(Arrays.stream(Samples.all(trace)).allMatch(Double::isFinite))
                    .isTrue();
        }
    }
}
