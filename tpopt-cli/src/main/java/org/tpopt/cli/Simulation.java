package org.tpopt.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Table;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.NpyWriter;
import org.tpopt.core.io.Ranges;
import org.tpopt.core.math.Seeds;
import org.tpopt.report.CsvWriter;

/** Observations of white noise, of which an evenly spread share also hold an example drawn at random. */
record Simulation(int count, double noise, double signalFraction, long seed) {
    private static final int BATCHES_PER_ROUND = 32;

    Simulation {
        Ranges.check("count", count, 1, Integer.MAX_VALUE);
        Ranges.check("noise", noise, 0, 1e6);
        Ranges.check("signal-fraction", signalFraction, 0, 1);
    }

    /** Writes the observations of unit-norm examples, and the truth if it has a path. */
    void write(Examples examples, Path output, @Nullable Path truth, Compute compute, Progress progress)
            throws IOException {
        Matrix signals = examples.signals();
        if (signals.rows() == 0 || signals.columns() == 0) {
            throw new InputException(examples.origin() + " holds no signals. Give at least one row.");
        }
        int length = signals.columns();
        int round = Batches.rows(length) * BATCHES_PER_ROUND;
        AtomicFile.write(output, out -> {
            NpyWriter writer = new NpyWriter(out, count, length);
            try (Progress.Task task = progress.start("Simulating", count)) {
                for (long done = 0; done < count; done += round) {
                    int first = (int) done;
                    Matrix rows = Matrix.zeros(Math.min(round, count - first), length);
                    compute.forEach(rows.rows(), row -> draw(signals, first + row, rows.data(), row * length));
                    writer.append(rows);
                    task.advance(rows.rows());
                }
            }
        });
        if (truth != null) {
            CsvWriter.write(truth, table -> writeTruth(examples.parameters(), table));
        }
    }

    /** The example in an observation, or -1. */
    private int example(int index, int exampleCount) {
        boolean holdsSignal = Math.ceil((index + 1.0) * signalFraction) > Math.ceil(index * signalFraction);
        return holdsSignal ? Seeds.stream(seed, "simulated signal", index).nextInt(exampleCount) : -1;
    }

    private void draw(Matrix signals, int index, float[] into, int at) {
        int example = example(index, signals.rows());
        if (example >= 0) {
            System.arraycopy(signals.data(), example * signals.columns(), into, at, signals.columns());
        }
        Seeds.addNoise(Seeds.stream(seed, "simulated noise", index), noise, into, at, signals.columns());
    }

    private void writeTruth(Table parameters, CsvWriter table) {
        table.header(Stream.concat(Stream.of("index", "signal", "example"), parameters.names().stream())
                .toList());
        for (int index = 0; index < count; index++) {
            int example = example(index, parameters.rows());
            table.index(index).verbatim(Boolean.toString(example >= 0)).verbatim(example >= 0 ? "" + example : "");
            for (int column = 0; column < parameters.names().size(); column++) {
                table.verbatim(example >= 0 ? "" + parameters.get(example, column) : "");
            }
            table.endRow();
        }
    }
}
