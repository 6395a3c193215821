package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;

/** Reads the frames that LALFrame and FrameCPP really write, and the WAV files of SciPy, wave and libsndfile. */
class BinaryWritersTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void runWriters() throws IOException, InterruptedException {
        Samples.python(folder, "src/test/python/write_frames_and_wav.py", folder.toString());
    }

    @ParameterizedTest
    @CsvSource({"lalframe-6, 74", "lalframe-8, 74", "framecpp, 182", "wav, 82"})
    void everyChannelIsReadExactly(String writer, int count) throws IOException {
        List<String> cases = Files.readAllLines(folder.resolve(writer + ".cases"));
        assertThat(cases).hasSize(count);
        for (int i = 0; i < cases.size(); i++) {
            String[] cells = cases.get(i).split(" ", -1);
            ByteBuffer stored = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(writer + "-" + i + ".f8")));
            double[] expected = new double[stored.capacity() / Double.BYTES];
            stored.asDoubleBuffer().get(expected);
            Reading reading = Reading.only(Input.of(folder.resolve(cells[0])).with("channel", cells[1]));
            assertThat(reading.samples()).as(cases.get(i)).isEqualTo(expected);
            assertThat(reading.start()).as(cases.get(i)).isEqualTo(Double.parseDouble(cells[2]));
            assertThat(reading.rate()).as(cases.get(i)).isEqualTo(Double.parseDouble(cells[3]));
        }
    }

    @Test
    void aSpectrumBesideTheStrainIsPassedOver() throws IOException {
        assertThat(Reading.only(Input.of(folder.resolve("with-spectrum-8.gwf"))).rate())
                .isEqualTo(1000);
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 8})
    void aFlippedBitFailsTheWritersChecksum(int version) throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve("with-spectrum-" + version + ".gwf"));
        bytes[bytes.length / 2] ^= 1;
        Input input = Samples.file(folder.resolve("flipped"), bytes);
        assertThatThrownBy(() -> Reading.all(input)).hasMessageContaining("checksum");
    }

    @ParameterizedTest
    @ValueSource(strings = {"with-spectrum-6.gwf", "invalid.gwf"})
    void mutationsAreReadOrRefused(String name) throws IOException {
        Fuzz.run(Files.readAllBytes(folder.resolve(name)), 1, folder.resolve("fuzzed"), Fuzz::readStarts);
    }
}
