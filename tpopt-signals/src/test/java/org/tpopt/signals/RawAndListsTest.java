package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tpopt.signals.Samples.GPS;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.Recording;

/** Files of bare samples, and lists of frame files. */
class RawAndListsTest {
    @TempDir
    Path folder;

    @Test
    void rawSamplesAreDealtToTheirChannels() throws IOException {
        Input input = Samples.file(
                folder.resolve("continuous.dat"), HexFormat.of().parseHex("0100feff" + "0300fcff" + "0500faff"));
        Input described = input.with("sample-type", "int16").with("channels", 2).with("rate", 30_000);

        List<Recording> channels = SOURCES.openChannels(described);

        assertThat(channels).extracting(Recording::channel).containsExactly("1", "2");
        assertThat(Samples.all(channels.get(1))).containsExactly(-2, -4, -6);
        assertThat(Reading.only(described
                                .with("byte-order", "big")
                                .with("header-bytes", 4)
                                .with("channel", 1))
                        .samples())
                .containsExactly(0x300, 0x500);
        assertThatThrownBy(() -> SOURCES.openChannels(input)).hasMessageContaining("`sample-type=int16`");
        assertThatThrownBy(() -> SOURCES.openChannels(described.with("channels", 4)))
                .hasMessageContaining("no whole number of rows");
        Fuzz.run(
                Files.readAllBytes(input.path()),
                1,
                folder.resolve("fuzzed.dat"),
                damaged -> Fuzz.readStarts(
                        new Input(damaged.location(), described.options(), described.progress()).with("channel", 2)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "H H1_HOFT 1126259446 2 file://localhost%s",
                "H H1_HOFT - - %s",
                "%s 1126259446 2 0 0",
                "# frames\r\n%s\r",
                "my frame.gwf"
            })
    void aListStandsForItsFiles(String form) throws IOException {
        FrameEncoder frame = new FrameEncoder(8, ByteOrder.LITTLE_ENDIAN).frame(GPS);
        frame.channel("H1:GDS-CALIB_STRAIN", 4, Samples.strain(8));
        Path file = frame.save(folder.resolve("my frame.gwf")).path();
        Input list = Input.of(Files.writeString(folder.resolve("frames"), form.replace("%s", file.toString()) + "\n"));

        assertThat(SOURCES.files(list)).containsExactly(file);
        assertThat(Reading.only(list).samples()).isEqualTo(Samples.strain(8));
    }

    @Test
    void aListThatIsDamagedOrRemoteIsRefused() throws IOException {
        Input remote = Input.of(Files.writeString(folder.resolve("x.lcf"), "a.gwf\nH H1 1 2 osdf:///frames/b.gwf\n"));

        assertThatThrownBy(() -> SOURCES.files(remote)).hasMessageContaining("line 2 is the address of a remote file");
        Fuzz.run(
                "H H1 1 2 file:///a.gwf\nb.gwf 3 2 0 0\nc.hdf5\n".getBytes(StandardCharsets.UTF_8),
                1,
                folder.resolve("fuzzed"),
                SOURCES::files);
    }
}
