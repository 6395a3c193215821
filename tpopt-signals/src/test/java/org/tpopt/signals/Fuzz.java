package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;

/** Seeded damage to a binary file, of the kinds that upset sizes and pointers. */
final class Fuzz {
    private static final int TRIALS = Integer.getInteger("tpopt.fuzz.trials", 300);

    /** A damaged size may claim any length, so only so many samples are read. */
    private static final int MOST_SAMPLES = 1 << 14;

    interface FuzzTrial {
        void read(Input damaged) throws IOException;
    }

    private Fuzz() {}

    /** Each trial must pass, or be refused with the file's name. */
    static void run(byte[] original, long seed, Path path, FuzzTrial trial) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        int refused = 0;
        for (int i = 0; i < TRIALS; i++) {
            byte[] bytes = original.clone();
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                damage(bytes, random);
            }
            try {
                trial.read(
                        Samples.file(path, i % 16 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes));
            } catch (InputException e) {
                assertThat(e).hasMessageContaining(path.toString()).hasMessageNotContaining("(null)");
                refused++;
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("Trial " + i + " of the seed " + seed + " failed", e);
            }
        }
        assertThat(refused).isPositive();
    }

    private static void damage(byte[] bytes, SplittableRandom random) {
        int at = random.nextInt(bytes.length);
        int run = Math.min(1 + random.nextInt(8), bytes.length - at);
        switch (random.nextInt(4)) {
            case 0 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(8)));
            case 1 -> bytes[at] = (byte) random.nextInt(256);
            case 2 -> Arrays.fill(bytes, at, at + run, (byte) -random.nextInt(2));
            default -> System.arraycopy(bytes, random.nextInt(bytes.length - run + 1), bytes, at, run);
        }
    }

    /** The start of every recording of an input. */
    static List<Reading> readStarts(Input input) throws IOException {
        List<Reading> readings = new ArrayList<>();
        for (Recording recording : Samples.SOURCES.openRecordings(input)) {
            try (recording) {
                assertThat(recording.rate()).isPositive().isFinite();
                double[] samples = new double[(int) Math.min(MOST_SAMPLES, recording.length())];
                recording.read(0, samples.length, samples, 0);
                readings.add(new Reading(recording.detector(), recording.start(), recording.rate(), samples, ""));
            }
        }
        return readings;
    }
}
