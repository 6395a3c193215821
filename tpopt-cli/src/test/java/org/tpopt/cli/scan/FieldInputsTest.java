package org.tpopt.cli.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Marks, options and outputs, as people in the field give them. */
class FieldInputsTest {
    private static final int RATE = 50;
    private static final double[] TIMES = {100.5, 3500.5, 3600.5, 3700.5};

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeRecording() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        ByteBuffer samples = ByteBuffer.allocate(2 * 3800 * RATE).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; samples.hasRemaining(); i++) {
            double value = 20 * random.nextGaussian();
            for (double time : TIMES) {
                double lag = (double) i / RATE - time - 0.5;
                value += 600 * Math.exp(-lag * lag / 0.02) * Math.cos(40 * lag);
            }
            samples.putShort((short) value);
        }
        Files.write(folder.resolve("r.bin"), samples.array());
    }

    private static Run run(String words, Object... more) {
        return Run.of(Stream.concat(
                        Stream.of(words.split(" ", -1))
                                .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word),
                        Stream.of(more))
                .toArray());
    }

    private static Run fit(String marks, Object... more) throws IOException {
        Files.writeString(folder.resolve("marks.csv"), marks);
        return run(
                "fit @r.bin --set=sample-type=int16 --set=channels=1 --rate=50 --for-scan --marks @marks.csv --window=0:1 --f-low=2 --f-high=12 -o @m.tpopt",
                more);
    }

    private static Run scan(Object... more) {
        return run("scan @r.bin --set=sample-type=int16 --set=channels=1 --rate=50 --model @m.tpopt", more);
    }

    @ParameterizedTest
    @CsvSource({
        "time~3500.5~3600.5, --threads=1, 2 of 2 marks",
        "time~3500.5~3600.5, --set=start=1e9, count from their start",
        "sample~175025~180025, --set=start=1e9, 2 of 2 marks",
        "start_sample~175025~180025, --threads=1, 2 of 2 marks",
        "175025~180025, --set=marks-unit=samples, 2 of 2 marks",
        "3500500~3600500, --set=time-unit=ms, 2 of 2 marks"
    })
    void marksAreInOneUnitWithTheRecordingInView(String marks, String option, String said) throws IOException {
        Run fitted = fit(marks.replace('~', '\n'), option);

        assertThat(fitted.err()).contains(said).doesNotContain("Warning");
        assertThat(Run.rows(scan().out()).stream()
                        .mapToDouble(row -> row.number("time"))
                        .toArray())
                .containsExactly(TIMES, within(0.01));
    }

    @Test
    void marksInAWrongUnitAreNotTakenInSilence() throws IOException {
        assertThat(fit("175025\n180025\n").err()).contains("may be sample numbers", "--set marks-unit=samples");
        assertThat(fit("Selection\tBegin Time (s)\tBegin File\n1\t100.5\ta.wav\n2\t3500.5\tb.wav\n")
                        .err())
                .contains("selections from 2 files");
        assertThat(fit("200.5\n900.25\n1700.5\n", "--quiet").err())
                .contains("Warning: no mark is found from the others", "wrong unit");
    }

    @Test
    void noOptionIsIgnoredInSilence() throws IOException {
        assertThat(fit("3500.5\n", "--seed=2").err()).contains("--seed had no effect");

        Run run = scan("--set=quality=none", "--set=raw.byte-order=little", "--quiet");

        assertThat(run.status()).isZero();
        assertThat(run.err().lines())
                .singleElement()
                .asString()
                .startsWith("Warning: --set quality=none had no effect");
    }

    @Test
    void noOutputReplacesARecordingInAFolderOrAList() throws IOException {
        Files.createDirectories(folder.resolve("in"));
        run("simulate recording -o @in/a.hdf --duration=32 --injections=0");
        Files.writeString(folder.resolve("list.ffl"), "in/a.hdf\n");
        byte[] before = Files.readAllBytes(folder.resolve("in/a.hdf"));

        for (String input : List.of("@in", "@list.ffl")) {
            assertThat(run("scan " + input + " -o @in/a.hdf").err()).contains("would replace another file");
            assertThat(run("scan " + input + " --report @in/r.html").status()).isZero();
        }
        assertThat(run("scan @list.ffl --source list").status()).isZero();
        assertThat(folder.resolve("in/a.hdf")).hasBinaryContent(before);
    }

    @Test
    void aFullDiskIsNamedWithItsFile() throws IOException {
        assumeTrue(Files.exists(Path.of("/dev/full")), "There is no device that is always full");
        fit("3500.5\n");

        assertThat(scan("-o", "/dev/full").err()).contains("/dev/full could not be written (No space left on device)");
    }
}
