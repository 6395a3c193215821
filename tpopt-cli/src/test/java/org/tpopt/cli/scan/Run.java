package org.tpopt.cli.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tpopt.cli.Main;

/** A command that was run in this process. */
record Run(int status, String out, String err) {
    /** A line of a CSV file with no quoting, by column. */
    record Row(Map<String, String> cells) {
        String text(String column) {
            return cells.get(column);
        }

        double number(String column) {
            return Double.parseDouble(cells.get(column));
        }
    }

    static Run of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    static Path data(String name) {
        String folder = System.getenv("TPOPT_DATA");
        assumeTrue(folder != null, "TPOPT_DATA names no folder of real recordings");
        return Path.of(folder, name);
    }

    /** Runs one of the tests' scripts in a folder. */
    static void python(Path folder, String script, String... arguments) throws IOException, InterruptedException {
        String python = System.getenv("TPOPT_PYTHON");
        assumeTrue(python != null, "TPOPT_PYTHON names no Python with PyCBC");
        List<String> command = new ArrayList<>(List.of(
                python, Path.of("src/test/python", script).toAbsolutePath().toString()));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    static List<Row> rows(String csv) {
        String[] names = csv.lines().findFirst().orElseThrow().split(",", -1);
        return csv.lines()
                .skip(1)
                .map(line -> {
                    String[] values = line.split(",", -1);
                    Map<String, String> cells = new HashMap<>();
                    for (int i = 0; i < names.length; i++) {
                        cells.put(names[i], values[i]);
                    }
                    return new Row(cells);
                })
                .toList();
    }
}
