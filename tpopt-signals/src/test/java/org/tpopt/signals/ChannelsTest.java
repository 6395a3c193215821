package org.tpopt.signals;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Input;
import org.tpopt.api.Recording;

/** Every channel of a table, an array, a container or a folder, under its name. */
class ChannelsTest {
    @TempDir
    Path folder;

    /** Each channel as its name and first sample, and whether it is dated. */
    private static String channels(Input input) throws IOException {
        List<String> found = new ArrayList<>();
        for (Recording one : SOURCES.openChannels(input)) {
            try (one) {
                found.add(one.channel() + "=" + Math.round(Samples.all(one)[0]) + (one.dated() ? " dated" : ""));
            }
        }
        return String.join(", ", found);
    }

    private Input table(String headings, String row) throws IOException {
        String rows = IntStream.range(0, 9)
                .mapToObj(i -> String.format(Locale.ROOT, row, i) + "\n")
                .collect(Collectors.joining());
        return Input.of(Files.writeString(folder.resolve("x.csv"), headings + "\n" + rows));
    }

    @Test
    void binaryFilesGiveEveryChannelOrThoseChosen() throws IOException, InterruptedException {
        Samples.python(folder, "src/test/python/write_channels.py", folder.toString());
        for (String name : List.of("columns.npy", "rows.npy", "timed.npy", "matrix.npz", "matrix.h5", "sound.wav")) {
            assertThat(channels(written(name))).as(name).isEqualTo("1=1, 2=2, 3=3");
            assertThat(channels(written(name).with("channel", "3,1"))).as(name).isEqualTo("1=1, 3=3");
        }
        for (String name : List.of("vectors.npz", "timed.npz")) {
            assertThat(channels(written(name))).as(name).isEqualTo("E=1, N=2, Z=3");
        }
        for (String name : List.of("dated.npz", "dated.h5")) {
            assertThat(channels(written(name).with("channel", "N,Z"))).as(name).isEqualTo("N=2 dated, Z=3 dated");
        }
        assertThat(channels(written("vectors.h5"))).isEqualTo("station/E=1, station/N=2, station/Z=3");
        assertThat(channels(written("attributes.h5"))).isEqualTo("H1:SEIS_E=1, H1:SEIS_N=2, H1:SEIS_Z=3");
        assertThat(channels(written("stretches.h5").with("channel", "E,Z"))).isEqualTo("E=1, E=1, Z=3, Z=3");
        assertThat(channels(written("detectors").with("channel", "L1,V1"))).isEqualTo("L1=2, V1=3");
    }

    private Input written(String name) {
        return Input.of(folder.resolve(name)).with("rate", 50);
    }

    @Test
    void columnsGoByTheirHeadingsOrNumbers() throws IOException {
        Input input = table("time,\"I, left\",ECG,ECG", "0.%d,5,6,7");
        assertThat(channels(input)).isEqualTo("I, left=5, ECG 2=6, ECG 3=7");
        assertThat(channels(input.with("channel", "I, left"))).isEqualTo("I, left=5");
        assertThat(channels(input.with("channel", "ECG*"))).isEqualTo("ECG 2=6, ECG 3=7");
        assertThatThrownBy(() -> channels(input.with("channel", "II,4")))
                .hasMessageContainingAll("I, left, ECG 2, ECG 3", "none is 'II' or '4'");
        assertThat(channels(table("", "0.%d,5,6"))).isEqualTo("1=5, 2=6");
    }

    @Test
    void aChosenChannelThatIsAbsentIsReported() throws IOException {
        Input input = table("time,a,b", "0.%d,5,6").with("channel", "a,c");
        Notes notes = new Notes(new ArrayList<>());
        assertThat(channels(new Input(input.location(), input.options(), notes)))
                .isEqualTo("a=5");
        assertThat(notes.said()).singleElement().asString().contains("has no channel 'c'");
    }

    @ParameterizedTest
    @CsvSource({
        "time, 2024-01-31T10:00:0%d, true",
        "time, 1965-01-31T10:00:0%d, true",
        "time, 10:00:0%d, false",
        "time, 170000000000%d, true",
        "unix time, 170000000%d, true",
        "timestamp, 170000000%d, true",
        "timestamp, 10%d, false",
        "time, 112625944%d, false",
        "gps time (ms), 112625944000%d, false",
        "sensor timestamp [ms], 70000000000%d, false"
    })
    void onlyDatesAndUnixTimesAreDated(String heading, String stamp, boolean dated) throws IOException {
        assertThat(channels(table(heading + ",x", stamp + ",5"))).isEqualTo(dated ? "x=5 dated" : "x=5");
    }

    @Test
    void framesGiveEverySeriesButTheirMasks() throws IOException {
        Input input = new FrameEncoder(8, LITTLE_ENDIAN)
                .frame(Samples.GPS)
                .channel("H1:GWOSC-STRAIN", 2, 1, 1)
                .channel("H1:GWOSC-DQMASK", 1, 127)
                .channel("H1:SEIS_X", 4, 2, 2, 2, 2)
                .channel("H1:SEIS_Y", 2, 3, 3)
                .save(folder.resolve("x.gwf"));
        assertThat(channels(input)).isEqualTo("H1:GWOSC-STRAIN=1, H1:SEIS_X=2, H1:SEIS_Y=3");
        assertThat(channels(input.with("channel", "*SEIS*"))).isEqualTo("H1:SEIS_X=2, H1:SEIS_Y=3");
        assertThat(channels(input.with("channel", "H1:SEIS_Y"))).isEqualTo("H1:SEIS_Y=3");
    }
}
