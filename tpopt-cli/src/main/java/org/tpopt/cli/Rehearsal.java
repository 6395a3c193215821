package org.tpopt.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.tpopt.api.Matrix;
import org.tpopt.core.io.NpyWriter;

/**
 * Runs the usual commands on tiny inputs, so that Java can record which classes they load. The launchers make their
 * class snapshot from that record. The only argument is an empty folder to work in.
 */
final class Rehearsal {
    private static final int EXAMPLES = 32;
    private static final int LENGTH = 64;

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        Path examples = folder.resolve("examples.npy");
        NpyWriter.write(examples, pulses());
        String model = folder.resolve("model.tpopt").toString();
        String observations = folder.resolve("observations.npy").toString();
        String table = folder.resolve("table.csv").toString();
        run("fit", examples.toString(), "-o", model, "--calibration=2000", "--set=samples=1000");
        run("simulate", examples.toString(), "-o", observations, "--count=2000");
        run("detect", model, observations, "-o", table);
        System.exit(0);
    }

    private static void run(String... args) {
        int status = Main.execute(args);
        if (status != 0) {
            System.exit(status);
        }
    }

    private static Matrix pulses() {
        Matrix pulses = Matrix.zeros(EXAMPLES, LENGTH);
        for (int row = 0; row < EXAMPLES; row++) {
            for (int sample = 0; sample < LENGTH; sample++) {
                double distance = (sample - (LENGTH - EXAMPLES) / 2.0 - row) / 4;
                pulses.set(row, sample, (float) Math.exp(-distance * distance));
            }
        }
        return pulses;
    }
}
