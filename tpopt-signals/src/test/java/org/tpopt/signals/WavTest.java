package org.tpopt.signals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;

/** WAV files as recorders and pipes leave them. BinaryWritersTest has those of the real writers. */
class WavTest {
    static final int RATE = 8000;
    private static final int CODE = 20;
    private static final int CHANNELS = 22;
    private static final int DATA_SIZE = 52;

    @TempDir
    Path folder;

    private final ByteBuffer bytes = ByteBuffer.wrap(wav(1, 2, 3, 4, 5, 6)).order(ByteOrder.LITTLE_ENDIAN);

    /** One channel of float32, after a chunk of odd size. */
    static byte[] wav(float... samples) {
        ByteBuffer file = ByteBuffer.allocate(56 + 4 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        file.put("RIFF".getBytes(ISO_8859_1)).putInt(file.capacity() - 8).put("WAVEfmt ".getBytes(ISO_8859_1));
        file.putInt(16).putShort((short) 3).putShort((short) 1).putInt(RATE).putInt(4 * RATE);
        file.putShort((short) 4).putShort((short) 32).put("note\3\0\0\0odd\0data".getBytes(ISO_8859_1));
        file.putInt(4 * samples.length).asFloatBuffer().put(samples);
        return file.array();
    }

    private Input saved(String trailer) throws IOException {
        return Samples.file(
                folder.resolve("x.wav"), (new String(bytes.array(), ISO_8859_1) + trailer).getBytes(ISO_8859_1));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, 0x7fffffff, 0x7ffff000, 0x80000000})
    void aStreamIsReadToItsLastWholeSample(int size) throws IOException {
        bytes.putInt(4, size).putInt(DATA_SIZE, size);
        assertThat(Reading.only(saved("\1")).samples()).containsExactly(1, 2, 3, 4, 5, 6);
    }

    @Test
    void chunksAfterTheSamplesAreNotSamples() throws IOException {
        Reading reading = Reading.only(saved("LIST\4\0\0\0INFO").with("start", 5));
        assertThat(reading.samples()).hasSize(6);
        assertThat(reading.start()).isEqualTo(5);
        assertThat(reading.notes()).isEmpty();
        Input empty = Samples.file(
                folder.resolve("empty"), (new String(wav(), ISO_8859_1) + "LIST\4\0\0\0INFO").getBytes(ISO_8859_1));
        assertThatThrownBy(() -> Reading.all(empty)).hasMessageContaining("is empty");
    }

    @Test
    void aWrongSizeIsReportedWithARemedyThatWorks() throws IOException {
        bytes.putInt(DATA_SIZE, 8);
        assertThat(Reading.only(saved("")).notes()).contains("16 bytes after", "`to-end=true`");
        assertThat(Reading.only(saved("").with("to-end", true)).samples()).hasSize(6);
        bytes.putInt(DATA_SIZE, 400);
        assertThatThrownBy(() -> Reading.all(saved(""))).hasMessageContainingAll("is truncated", "`to-end=true`");
        assertThat(Reading.only(saved("").with("to-end", true)).samples()).hasSize(6);
    }

    @Test
    void oneOfSeveralChannelsMustBeChosen() throws IOException {
        bytes.putShort(CHANNELS, (short) 2).putShort(32, (short) 8);
        Input input = saved("");
        assertThatThrownBy(() -> Reading.all(input)).hasMessageContainingAll("2 channels", "`channel=NUMBER`");
        assertThatThrownBy(() -> Reading.all(input.with("channel", 3))).hasMessageContaining("none is '3'");
        assertThat(Reading.only(input.with("channel", 2)).samples()).containsExactly(2, 4, 6);
        assertThat(SOURCES.read(input.with("channel", 1)).signals().data()).containsExactly(1, 3, 5);
    }

    @Test
    void aCodecIsRefusedByName() {
        bytes.putShort(CODE, (short) 0x11);
        assertThatThrownBy(() -> Reading.all(saved(""))).hasMessageContaining("compressed with IMA ADPCM");
    }

    @Test
    void aFolderOfClipsIsAlignedExamples() throws IOException {
        Files.write(folder.resolve("call1.WAV"), wav(0, 0, 1, 4, 2));
        Files.write(folder.resolve("call2.wav.gz"), Samples.gzip(wav(2, 5, 1, 0, 0, 0, 0)));
        Examples examples = SOURCES.read(Input.of(folder));
        assertThat(examples.sampleRate()).hasValue(RATE);
        assertThat(examples.signals().data()).containsExactly(1, 4, 2, 2, 5, 1);
    }

    @Test
    void aFoldersClipIsLeftOutIfItCopiesAnotherFile() throws IOException {
        Files.writeString(folder.resolve("call.txt"), "1\n4\n2\n");
        Files.write(folder.resolve("call.wav"), wav(0.25f, 1, 0.5f));
        assertThat(SOURCES.read(Input.of(folder)).signals().data()).containsExactly(1, 4, 2);
        assertThat(SOURCES.read(Input.of(folder).with("files", "*.wav"))
                        .signals()
                        .data())
                .containsExactly(0.25f, 1, 0.5f);
    }

    @Test
    void mutationsAreReadOrRefused() throws IOException {
        Fuzz.run(Arrays.copyOf(bytes.array(), 100), 1, folder.resolve("x"), input -> {
            Fuzz.readStarts(input.with("source", "wav").with("channel", 1));
            SOURCES.read(input.with("source", "wav").with("channel", 1));
        });
    }

    @Test
    void aRateBeyondTheLimitIsRefused(@TempDir Path place) throws IOException {
        String header = "52494646" + "28000000" + "57415645" + "666d7420" + "10000000" + "01000100" + "ffffffff"
                + "00000000" + "02001000";
        Input input = Samples.file(
                place.resolve("x"), HexFormat.of().parseHex(header + "64617461" + "04000000" + "01000200"));

        assertThatThrownBy(() -> Reading.all(input)).hasMessageContaining("4294967295 Hz, beyond the limit");
    }
}
