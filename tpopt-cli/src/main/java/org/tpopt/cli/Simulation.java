package org.tpopt.cli;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Table;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.CsvText;
import org.tpopt.core.io.NpyWriter;
import org.tpopt.core.math.Seeds;

/** Observations of white noise, of which an evenly spread share also hold an example drawn at random. */
record Simulation(int count, double noise, double signalFraction, long seed) {
    private static final int BATCHES_PER_ROUND = 32;

    Simulation {
        if (count < 1) {
            throw new InputException("--count is " + count + ", but must be 1 or more.");
        }
        if (!(noise >= 0 && noise <= 1e6)) {
            throw new InputException("--noise is " + noise + ", but must be from 0 to 1e6.");
        }
        if (!(signalFraction >= 0 && signalFraction <= 1)) {
            throw new InputException("--signal-fraction is " + signalFraction + ", but must be from 0 to 1.");
        }
    }

    /** Writes the observations of unit-norm examples, and the truth if it has a path. */
    void write(Examples examples, Path output, @Nullable Path truth, Context context) throws IOException {
        Matrix signals = examples.signals();
        if (signals.rows() == 0 || signals.columns() == 0) {
            throw new InputException(examples.origin() + " holds no signals. Give at least one row.");
        }
        int length = signals.columns();
        int round = Batches.rows(length) * BATCHES_PER_ROUND;
        AtomicFile.write(output, out -> {
            NpyWriter writer = new NpyWriter(out, count, length);
            try (Progress.Task task = context.progress().start("Simulating", count)) {
                for (long done = 0; done < count; done += round) {
                    int first = (int) done;
                    Matrix rows = Matrix.zeros(Math.min(round, count - first), length);
                    context.engine().forEach(rows.rows(), row -> draw(signals, first + row, rows.data(), row * length));
                    writer.append(rows);
                    task.advance(rows.rows());
                }
            }
        });
        if (truth != null) {
            AtomicFile.write(truth, out -> {
                Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
                writeTruth(examples.parameters(), text);
                text.flush();
            });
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

    private void writeTruth(Table parameters, Writer text) throws IOException {
        text.append("index,signal,example");
        for (String name : parameters.names()) {
            text.append(',').append(CsvText.cell(name));
        }
        for (int index = 0; index < count; index++) {
            int example = example(index, parameters.rows());
            text.append("\n" + index + "," + (example >= 0) + "," + (example >= 0 ? example : ""));
            for (int column = 0; column < parameters.names().size(); column++) {
                text.append(example >= 0 ? "," + parameters.get(example, column) : ",");
            }
        }
        text.append('\n');
    }
}
