package org.tpopt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.core.io.NpyWriter;

/** The commands for matrices, end to end, on a family of pulses. In a command, {@code @} is the test's folder. */
class CommandsTest {
    private static final int LENGTH = 128;
    private static final int COUNT = 5000;

    @TempDir
    static Path folder;

    private record Printed(int status, String out, String err) {}

    @BeforeAll
    static void prepare() throws IOException {
        Matrix pulses = Matrix.zeros(200, LENGTH);
        for (int row = 0; row < pulses.rows(); row++) {
            for (int i = 0; i < LENGTH; i++) {
                pulses.set(row, i, (float) Math.exp(-Math.pow((i - 40 - row / 4.0) / 8, 2)));
            }
        }
        NpyWriter.write(folder.resolve("pulses.npy"), pulses);
        NpyWriter.write(folder.resolve("few.npy"), pulses.slice(0, 3));
        NpyWriter.write(folder.resolve("short.npy"), Matrix.zeros(4, 100));
        NpyWriter.write(folder.resolve("turned.npy"), pulses.transpose());
        Arrays.fill(pulses.data(), 7 * LENGTH, 8 * LENGTH, 0);
        NpyWriter.write(folder.resolve("zero.npy"), pulses);
        pulses.set(5, 9, Float.NaN);
        NpyWriter.write(folder.resolve("nan.npy"), pulses);
        byte[] whole = Files.readAllBytes(folder.resolve("pulses.npy"));
        Files.write(folder.resolve("cut.npy"), Arrays.copyOf(whole, whole.length / 2));
        succeed("fit @pulses.npy -o @model --budget 7 --calibration 20000");
        succeed("fit @pulses.npy -o @paper --preset paper --budget 3 --calibration 2000 --set samples=2000");
        succeed("simulate @pulses.npy -o @obs.npy --truth @truth.csv --count " + COUNT);
    }

    @Test
    void detectFindsTheSimulatedSignals() throws IOException {
        succeed("detect @model @obs.npy -o @found.csv --recovered @recovered.npy --false-alarm 0.05");
        List<String> found = Files.readAllLines(folder.resolve("found.csv"));
        List<String> truth = Files.readAllLines(folder.resolve("truth.csv"));
        assertThat(found)
                .hasSize(COUNT + 1)
                .first()
                .isEqualTo("index,score,correlation,detected,coordinate1,coordinate2");
        Matrix observations = read("obs.npy");
        Matrix recovered = read("recovered.npy");
        int hits = 0;
        int falseAlarms = 0;
        for (int row = 0; row < COUNT; row++) {
            String[] cells = found.get(row + 1).split(",", -1);
            double correlation = 0;
            for (int i = 0; i < LENGTH; i++) {
                correlation += observations.get(row, i) * recovered.get(row, i);
            }
            assertThat(Integer.parseInt(cells[0])).isEqualTo(row);
            assertThat(Double.parseDouble(cells[2])).isCloseTo(correlation, within(1e-4));
            boolean signal = truth.get(row + 1).contains("true");
            hits += signal && cells[3].equals("true") ? 1 : 0;
            falseAlarms += !signal && cells[3].equals("true") ? 1 : 0;
        }
        assertThat(hits).isGreaterThan(2480);
        assertThat(falseAlarms).isBetween(85, 165);
        assertThat(succeed("detect @model @obs.npy --false-alarm 0.05 --threads 1")
                        .out()
                        .lines())
                .containsExactlyElementsOf(found);
    }

    @Test
    void anotherNoiseLevelIsEstimatedAndReported() {
        succeed("simulate @pulses.npy -o @loud.npy --noise 0.3 --signal-fraction 0 --count 3000");
        Printed result = succeed("detect @model @loud.npy --false-alarm 0.1");
        assertThat(result.err()).containsPattern("estimated at 0\\.(29|30)");
        assertThat(result.out().lines().filter(line -> line.contains("true")).count())
                .isBetween(240L, 360L);
    }

    @Test
    void infoAndEvaluatePrintJson() throws IOException {
        JsonNode info =
                new ObjectMapper().readTree(succeed("info @model --json").out());
        assertThat(info.get("innerProducts").asInt()).isEqualTo(7);
        assertThat(info.get("multiplications").asInt()).isBetween(7 * LENGTH + 1, (int) (1.15 * 7 * LENGTH));
        assertThat(info.get("provenance").get("examples").asText()).isEqualTo("pulses.npy");
        JsonNode result = new ObjectMapper()
                .readTree(
                        succeed("evaluate @model --signals @pulses.npy --json").out());
        assertThat(result.get("auc").asDouble()).isGreaterThan(0.99);
    }

    @Test
    void providersListsEveryService() {
        assertThat(succeed("providers").out())
                .contains("npy", "pca", "rbf", "least-squares", "paper", "Arithmetic: simd");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fit @absent.npy                          | absent.npy does not exist
            fit @cut.npy                             | cut.npy
            fit @nan.npy                             | row 5, sample 9 is NaN
            fit @zero.npy                            | row 7 (counting from 0) is all zero
            fit @few.npy                             | holds 3 examples
            fit @pulses.npy --kernel cosine          | no kernel named
            fit @pulses.npy --noise NaN              | --noise is NaN
            fit @pulses.npy --budget 0               | --budget is 0
            fit @pulses.npy --set chart=3            | Nothing has the option
            fit @pulses.npy --threads 0              | --threads is 0
            detect @absent @obs.npy                  | absent does not exist
            detect @obs.npy @obs.npy                 | is not a TpopT model
            detect @model @cut.npy                   | cut.npy
            detect @model @short.npy                 | each row has 100 samples, but the model expects 128
            detect @model @turned.npy                | layout=columns
            detect @paper @nan.npy                   | row 5, sample 9 is NaN
            detect @model @nan.npy                   | row 5, sample 9 is NaN
            detect @model @obs.npy --false-alarm 1e-6 | calibrated only down to 0.001
            detect @model @obs.npy --false-alarm NaN | --false-alarm is NaN
            detect @model @obs.npy --noise 0         | --noise is 0.0
            detect @model @kept                      | would replace
            simulate @pulses.npy --count 0           | --count is 0
            """)
    void badInputGetsOneMessageAndLeavesTheOutput(String command, String message) throws IOException {
        Path kept = Files.writeString(folder.resolve("kept"), "precious");
        Printed result = run(command + " -o @kept");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains(message);
        assertThat(kept).hasContent("precious");
        assertThat(folder).isDirectoryNotContaining("glob:**.part");
    }

    private static Matrix read(String name) {
        return new Sources(Providers.load())
                .read(Input.of(folder.resolve(name)))
                .signals();
    }

    private static Printed succeed(String command) {
        Printed result = run(command);
        assertThat(result.status()).as(result.err()).isZero();
        return result;
    }

    private static Printed run(String command) {
        String[] words = Arrays.stream(command.split(" ", -1))
                .map(word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(words);
        return new Printed(status, out.toString(), err.toString());
    }
}
