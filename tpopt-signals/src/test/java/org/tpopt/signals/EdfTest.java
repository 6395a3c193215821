package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.Mark;
import org.tpopt.api.Recording;

/** EDF+ and BDF, as edfio writes and reads them. */
class EdfTest {
    private static final double START = 1_577_934_245.25;

    @TempDir
    static Path written;

    @TempDir
    Path folder;

    @BeforeAll
    static void runWriter() throws IOException, InterruptedException {
        Samples.python(written, "src/test/python/write_edf.py", written.toString());
    }

    private static double[] expected(String name) throws IOException {
        DoubleBuffer stored = ByteBuffer.wrap(Files.readAllBytes(written.resolve(name + ".f8")))
                .asDoubleBuffer();
        double[] values = new double[stored.capacity()];
        stored.get(values);
        return values;
    }

    private Input changed(String from, String to) throws IOException {
        String text = Files.readString(written.resolve("plus.edf"), StandardCharsets.ISO_8859_1);
        assertThat(text).contains(from);
        return Samples.file(
                folder.resolve("x"),
                text.replace(from, to).replace("EDF+C", "EDF+D").getBytes(StandardCharsets.ISO_8859_1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"edf", "bdf"})
    void channelsHaveTheirRatesAndUnitsAndAnnotationsAreMarks(String ending) throws IOException {
        Input input = Input.of(written.resolve("plus." + ending));
        List<Recording> channels = SOURCES.openChannels(input);

        assertThat(channels).extracting(Recording::channel).containsExactly("ECG II", "Resp");
        assertThat(channels).extracting(Recording::rate).containsExactly(50.0, 8.0);
        assertThat(channels).allMatch(one -> one.dated() && one.start() == START);
        for (int c = 0; c < 2; c++) {
            assertThat(Samples.all(channels.get(c))).containsExactly(expected(ending + "-" + c), within(1e-9));
        }
        assertThat(SOURCES.readMarks(input))
                .containsExactly(new Mark(START + 1.5, "N"), new Mark(START + 2.75, "apn\u00e9e"));
        assertThatThrownBy(() -> SOURCES.openRecordings(input)).hasMessageContaining("Choose one with `channel=NAME`");
    }

    @Test
    void aPauseBeginsANewRecording() throws IOException {
        List<Reading> readings =
                Reading.all(changed("+3.75\u0014\u0014", "+9.75\u0014\u0014").with("channel", "Resp"));

        assertThat(readings).extracting(Reading::start).containsExactly(START, START + 9.5);
        assertThat(readings.get(1).samples())
                .containsExactly(Arrays.copyOfRange(expected("edf-1"), 28, 32), within(1e-9));
    }

    @Test
    void aCountOfRecordsThatWasNeverWrittenComesFromTheSize() throws IOException {
        assertThat(Reading.only(changed("8       0.5", "-1      0.5").with("channel", 2))
                        .samples())
                .hasSize(32);
        assertThatThrownBy(() -> Reading.all(changed("8       0.5", "9       0.5")))
                .hasMessageContaining("counts 9 records, and it holds 8");
    }

    @Test
    void mutationsAreReadOrRefused() throws IOException {
        Fuzz.run(Files.readAllBytes(changed("Resp", "Resp").path()), 1, folder.resolve("fuzzed"), input -> {
            Fuzz.readStarts(input.with("channel", 1));
            SOURCES.readMarks(input);
        });
    }
}
