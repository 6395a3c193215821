package org.tpopt.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;

/** The tests that every {@link SignalSource} passes. Override {@link #signals}, {@link #recording} or both. */
public abstract class SignalSourceContract extends ProviderContract<SignalSource> {
    private static final int READS = 32;
    /** Relative to the data's scale. It must pass float32 rounding and fail a wrong sample. */
    private static final double TOLERANCE = 1e-5;

    private static final float UNTOUCHED = -12345;

    /**
     * An input that holds signals.
     *
     * @param input what to open
     * @param expected the signals that it holds, a row each
     */
    public record KnownSignals(Input input, Matrix expected) {}

    /**
     * An input that holds recordings.
     *
     * @param input what to open
     * @param rate the samples a second of its first recording
     * @param expected the samples of its first recording, NaN where they are missing
     */
    public record KnownRecording(Input input, double rate, double[] expected) {}

    protected SignalSourceContract() {
        super(SignalSource.class);
    }

    /** Writes a small input of signals into an empty folder; empty if the source offers none. */
    protected Optional<KnownSignals> signals(Path folder) throws IOException {
        return Optional.empty();
    }

    /** Writes a small recording into an empty folder; empty if the source offers none. */
    protected Optional<KnownRecording> recording(Path folder) throws IOException {
        return Optional.empty();
    }

    @Test
    void recognisesItsOwnInputsAndNoMissingFile(@TempDir Path folder) throws IOException {
        List<Input> inputs = inputs(folder);
        assertThat(inputs).as("the inputs from signals() and recording()").isNotEmpty();
        for (Input input : inputs) {
            assertThat(provider().recognises(input)).as(input.location()).isTrue();
            if (input.location().startsWith(folder.toString())) {
                Path missing = folder.resolve("missing").resolve(input.path().getFileName());
                assertThat(provider().recognises(Input.of(missing))).isFalse();
            }
        }
    }

    @Test
    void readsAnyRowsFromSeveralThreads(@TempDir Path folder) throws IOException {
        Optional<KnownSignals> known = signals(folder);
        if (known.isEmpty()) {
            return;
        }
        Matrix expected = known.get().expected();
        int length = expected.columns();
        try (SignalReader reader = provider().openSignals(known.get().input()).orElseThrow()) {
            assertThat(reader.length()).isEqualTo(length);
            assertThat(reader.count()).isEqualTo(expected.rows());
            assertThat(reader.parameters().rows()).isEqualTo(expected.rows());
            readRanges(expected.rows(), (first, rows) -> {
                float[] into = new float[rows * length + 1];
                into[rows * length] = UNTOUCHED;
                reader.read(first, rows, into);
                assertThat(into[rows * length]).as("the value after the rows").isEqualTo(UNTOUCHED);
                assertClose(
                        widen(into, rows * length),
                        widen(expected.slice(first, first + rows).data(), rows * length));
            });
        }
    }

    @Test
    void readsAnySamplesFromSeveralThreads(@TempDir Path folder) throws IOException {
        Optional<KnownRecording> known = recording(folder);
        if (known.isEmpty()) {
            return;
        }
        double[] expected = known.get().expected();
        List<Recording> recordings = provider().openRecordings(known.get().input());
        try {
            assertThat(recordings).isNotEmpty();
            Recording recording = recordings.get(0);
            assertThat(recording.length()).isEqualTo(expected.length);
            assertThat(recording.rate()).isCloseTo(known.get().rate(), within(1e-6 * recording.rate()));
            assertThat(recording.start()).isFinite();
            readRanges(expected.length, (first, count) -> {
                double[] into = new double[count + 2];
                Arrays.fill(into, UNTOUCHED);
                recording.read(first, count, into, 1);
                assertThat(new double[] {into[0], into[count + 1]})
                        .as("the values around the samples")
                        .containsOnly(UNTOUCHED);
                assertClose(Arrays.copyOfRange(into, 1, count + 1), Arrays.copyOfRange(expected, first, first + count));
            });
        } finally {
            close(recordings);
        }
    }

    /** A search of several channels groups recordings by name, so no two of one name may start together. */
    @Test
    void offersItsRecordingAmongItsChannels(@TempDir Path folder) throws IOException {
        Optional<KnownRecording> known = recording(folder);
        if (known.isEmpty()) {
            return;
        }
        List<Recording> recordings = provider().openRecordings(known.get().input());
        List<Recording> channels = provider().openChannels(known.get().input());
        try {
            assertThat(channels.stream().map(one -> one.channel() + " from " + one.start()))
                    .doesNotHaveDuplicates();
            Recording first = recordings.get(0);
            List<Recording> same = channels.stream()
                    .filter(one -> one.channel().equals(first.channel()) && one.start() == first.start())
                    .toList();
            assertThat(same).as("the channel '%s'", first.channel()).hasSize(1);
            assertThat(same.get(0).dated()).isEqualTo(first.dated());
            assertThat(same.get(0).rate()).isEqualTo(first.rate());
            double[] samples = new double[Math.toIntExact(same.get(0).length())];
            same.get(0).read(0, samples.length, samples, 0);
            assertClose(samples, known.get().expected());
        } finally {
            close(recordings);
            close(channels);
        }
    }

    /** Some formats cannot tell that they were cut short, so reading on is allowed; crashing is not. */
    @Test
    void neverCrashesOnATruncatedFile(@TempDir Path folder) throws IOException {
        List<Input> inputs = inputs(folder);
        List<Path> files;
        try (Stream<Path> all = Files.walk(folder)) {
            files = all.filter(Files::isRegularFile).toList();
        }
        for (Path file : files) {
            byte[] whole = Files.readAllBytes(file);
            for (int kept : new int[] {0, Math.min(7, whole.length), whole.length / 2, whole.length * 9 / 10}) {
                Files.write(file, Arrays.copyOf(whole, kept));
                for (Input input : inputs) {
                    Throwable thrown = catchThrowable(() -> readWhole(input));
                    if (thrown != null) {
                        assertThat(thrown)
                                .as("the failure with %s cut to %d bytes", file.getFileName(), kept)
                                .isInstanceOfAny(InputException.class, IOException.class);
                    }
                }
            }
            Files.write(file, whole);
        }
    }

    private List<Input> inputs(Path folder) throws IOException {
        List<Input> inputs = new ArrayList<>();
        signals(Files.createDirectory(folder.resolve("signals"))).ifPresent(known -> inputs.add(known.input()));
        recording(Files.createDirectory(folder.resolve("recording"))).ifPresent(known -> inputs.add(known.input()));
        return inputs;
    }

    private void readWhole(Input input) throws IOException {
        if (!provider().recognises(input)) {
            return;
        }
        Throwable thrown = catchThrowable(() -> {
            Optional<SignalReader> signals = provider().openSignals(input);
            if (signals.isPresent()) {
                try (SignalReader reader = signals.get()) {
                    int rows = Math.toIntExact(reader.count());
                    reader.read(0, rows, new float[rows * reader.length()]);
                }
            }
        });
        if (thrown != null) {
            assertThat(thrown).isInstanceOfAny(InputException.class, IOException.class);
        }
        readWhole(provider().openRecordings(input));
        readWhole(provider().openChannels(input));
    }

    private static void readWhole(List<Recording> recordings) throws IOException {
        try {
            for (Recording recording : recordings) {
                int count = Math.toIntExact(recording.length());
                recording.read(0, count, new double[count], 0);
            }
        } finally {
            close(recordings);
        }
    }

    private interface RangeCheck {
        void check(int first, int count) throws IOException;
    }

    /** Checks the whole, then random ranges in parallel. */
    private static void readRanges(int size, RangeCheck range) throws IOException {
        range.check(0, size);
        PlainCompute.parallel().forEach(READS, read -> {
            SplittableRandom random = new SplittableRandom(read);
            int first = random.nextInt(size);
            try {
                range.check(first, 1 + random.nextInt(size - first));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static void assertClose(double[] actual, double[] expected) {
        double scale = Arrays.stream(expected)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        for (int i = 0; i < expected.length; i++) {
            if (!(Math.abs(actual[i] - expected[i]) <= TOLERANCE * scale)) {
                assertThat(Double.valueOf(actual[i]))
                        .as("value %d of a read", i)
                        .isEqualTo(Double.valueOf(expected[i]));
            }
        }
    }

    private static double[] widen(float[] values, int count) {
        double[] wide = new double[count];
        Arrays.setAll(wide, i -> values[i]);
        return wide;
    }

    private static void close(List<Recording> recordings) throws IOException {
        for (Recording recording : recordings) {
            recording.close();
        }
    }
}
