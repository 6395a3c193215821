package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tpopt.signals.Samples.GPS;

import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Input;

/** GWOSC's masks have the same effect in HDF5 and in frames. */
class MasksTest {
    private static final int RATE = 4;

    @TempDir
    Path folder;

    private static int[] numbers(String text) {
        return Arrays.stream(text.split(" +", -1))
                .filter(word -> !word.isEmpty())
                .mapToInt(Integer::parseInt)
                .toArray();
    }

    private static int[] samplesOf(String seconds) {
        return Arrays.stream(numbers(seconds))
                .flatMap(second -> IntStream.range(RATE * second, RATE * (second + 1)))
                .toArray();
    }

    private Input hdf5(int[] quality, int[] injections, String[] names) {
        return Samples.hdf5(folder.resolve("x.hdf5"), file -> {
            var strain = file.putGroup("strain").putDataset("Strain", Samples.strain(RATE * injections.length));
            strain.putAttribute("Xspacing", 1.0 / RATE);
            strain.putAttribute("Xstart", GPS);
            WritableGroup masks = file.putGroup("quality");
            if (quality.length > 0) {
                masks.putGroup("simple").putDataset("DQmask", quality);
            }
            WritableGroup group = masks.putGroup("injections");
            group.putDataset("Injmask", injections);
            if (!names[0].isEmpty()) {
                group.putDataset("InjShortnames", names);
            }
        });
    }

    private Input frames(String prefix, int[] quality, int[] injections, String[] names) throws IOException {
        FrameEncoder file = new FrameEncoder(8, ByteOrder.LITTLE_ENDIAN);
        for (int second = 0; second < injections.length; second++) {
            file.unit = "";
            file.frame(GPS + second).channel("L1:" + prefix + "DQMASK", 1, 0);
            file.channel("H1:" + prefix + "STRAIN", RATE, Samples.strain(RATE));
            if (quality.length > 0) {
                file.channel("H1:" + prefix + "DQMASK", 1, quality[second]);
            }
            file.unit = IntStream.range(0, names.length)
                    .mapToObj(bit -> bit + ":" + names[bit])
                    .collect(Collectors.joining(" "));
            file.channel("H1:" + prefix + "INJMASK", 1, injections[second]);
        }
        return file.save(folder.resolve(prefix + ".gwf"));
    }

    private List<Input> inEachFormat(String quality, String injections, String names) throws IOException {
        String[] bits = names.split(" ", -1);
        return List.of(
                hdf5(numbers(quality), numbers(injections), bits),
                frames("LOSC-", numbers(quality), numbers(injections), bits),
                frames("GWOSC-4KHZ_R1_", numbers(quality), numbers(injections), bits));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3 3 3 3 | 31 30 30 31 | ''                         | 1 2 | CBC at GPS 1126259447 to 1126259449.
            3 3 3 3 | 21 23 23 19 | ''                         | 0 3 | 47; detchar at GPS 1126259449 to 1126259450.
            3 3 3 3 | 31 23 15 7  | ''                         | ''  | ''
            3 3 3 3 | 3 2 1 3     | NO_CW_HW_INJ NO_CBC_HW_INJ | 2   | CBC at GPS 1126259448 to 1126259449.
            3 3 3 3 | 0 5 9 0     | HW HW_CBC HW_BURST HW_CW   | 1   | burst at GPS 1126259447 to 1126259448.
            3 3 3 3 | 0 0 0 0     | ''                         | ''  | zero throughout
            ''      | 31 0 30 31  | ''                         | 2   | searched: CBC at GPS 1126259448 to 1126259449.
            """)
    void transientInjectionsAreLeftOutAndListed(
            String quality, String injections, String names, String missing, String note) throws IOException {
        for (Input input : inEachFormat(quality, injections, names)) {
            Reading reading = Reading.only(input);
            assertThat(reading.missing()).as(input.location()).isEqualTo(samplesOf(missing));
            assertThat(reading.notes()).contains(note);
            assertThat(reading.notes().isEmpty()).isEqualTo(note.isEmpty());
            assertThat(reading.notes().contains("`injections=search`")).isEqualTo(!missing.isEmpty());
            assertThat(Reading.only(input.with("injections", "search")).missing())
                    .isEmpty();
        }
    }

    @Test
    void theFillWhereDataAreMissingIsNoInjection() throws IOException {
        for (Input input : inEachFormat("3 0 1 3", "23 0 23 22", "")) {
            Reading usual = Reading.only(input);
            assertThat(usual.missing()).isEqualTo(samplesOf("1 2 3"));
            assertThat(usual.notes())
                    .contains(
                            "2 of 4 s fail the flags DATA,CBC_CAT1", "searched: CBC at GPS 1126259449 to 1126259450.");
            assertThat(Reading.only(input.with("quality", "DATA")).missing()).isEqualTo(samplesOf("1 3"));
            assertThat(Reading.only(input.with("quality", "none")).missing()).isEqualTo(samplesOf("3"));
        }
    }

    @Test
    void theRemediesForAFaultyFileWork() throws IOException {
        Input words = Samples.hdf5(folder.resolve("words.hdf5"), file -> {
            file.putGroup("strain").putDataset("Strain", Samples.strain(8)).putAttribute("Xspacing", 0.25);
            WritableGroup masks = file.putGroup("quality");
            masks.putGroup("simple").putDataset("DQmask", new String[] {"good", "good"});
            masks.putGroup("injections").putDataset("Injmask", new String[] {"none", "none"});
        });
        assertThatThrownBy(() -> Reading.all(words)).hasMessageContaining("`quality=none`");
        Input waived = words.with("quality", "none");
        assertThatThrownBy(() -> Reading.all(waived)).hasMessageContaining("`injections=search`");
        assertThat(Reading.only(waived.with("injections", "search")).samples()).isEqualTo(Samples.strain(8));

        Input clockless = Samples.hdf5(
                folder.resolve("clockless.hdf5"),
                file -> file.putGroup("strain").putDataset("Strain", Samples.strain(8)));
        assertThatThrownBy(() -> Reading.all(clockless))
                .hasMessageContaining("`source hdf5` `dataset=strain/Strain` `rate HZ`");
        Input told = clockless
                .with("source", "hdf5")
                .with("dataset", "strain/Strain")
                .with("rate", RATE);
        assertThat(Reading.only(told).samples()).isEqualTo(Samples.strain(8));
    }

    @Test
    void anObservatorysStateVectorIsBothMasks() throws IOException {
        FrameEncoder file = new FrameEncoder(8, ByteOrder.LITTLE_ENDIAN).frame(GPS);
        file.channel("L1:GDS-CALIB_STRAIN", 4, Samples.strain(8));
        file.channel("L1:GDS-CALIB_STATE_VECTOR", 2, 511, 511 - 2, 511 - 32, 511 - 64);
        Reading reading = Reading.only(file.save(folder.resolve("x.gwf")));
        assertThat(reading.missing()).containsExactly(2, 3, 6, 7);
        assertThat(reading.notes())
                .contains("0.5 of 2 s fail the flags HOFT_OK,SCIENCE_INTENT", "CBC at GPS 1126259447.5 to 1126259448.");
    }

    @Test
    void kagrasStateVectorVetoesAndAnyMaskAndBitCanBeNamed() throws IOException {
        FrameEncoder file = new FrameEncoder(8, ByteOrder.LITTLE_ENDIAN).frame(GPS);
        file.channel("K1:CAL-CS_PROC_DARM_STRAIN_DBL_DQ", 4, Samples.strain(8));
        file.channel("K1:DET-DQ_STATE_VECTOR", 2, 3, 1, 35, 3);
        file.channel("K1:MY-FLAGS", 2, 4, 4, 20, 0);
        Input input = file.save(folder.resolve("x.gwf"));
        Input own = input.with("quality-channel", "K1:MY-FLAGS");

        assertThat(Reading.only(input).missing()).containsExactly(2, 3);
        assertThat(Reading.only(own.with("quality", "2,!4")).missing()).containsExactly(4, 5, 6, 7);
        assertThatThrownBy(() -> Reading.only(own)).hasMessageContaining("`quality=0,1`");
        assertThatThrownBy(() -> Reading.only(input.with("quality-channel", "K1:NONE")))
                .hasMessageContaining("K1:MY-FLAGS");
    }
}
