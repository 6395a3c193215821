package org.tpopt.signals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Recording;
import org.tpopt.signals.array.Limits;

/** A damaged file is read or refused. Nothing else may come of it. */
class DamageTest {
    private static final int TRIALS = Integer.getInteger("tpopt.fuzz.trials", 300);
    private static final Matrix SMALL = Samples.whole(6, 4);
    private static final byte[] MEANINGFUL = "0123456789,;.-+eE#\"'() \t\r\n\0|<>fiu".getBytes(UTF_8);

    @TempDir
    Path folder;

    private static byte[] original(String kind) throws IOException {
        return switch (kind) {
            case "npy" -> Samples.npy(SMALL);
            case "npz" -> Samples.npz(Samples.npy(SMALL), Samples.npy(Samples.strain(3)));
            case "idx" -> Samples.idx(SMALL.data(), 6, 2, 2);
            case "matrix" -> ("Title\ns0,s1,s2,s3\n" + Samples.csv(SMALL)).getBytes(UTF_8);
            case "series" -> "time;\"H1\"\n0;1,5\n0,25;2\n0,5;-3\n0,75;nan\n1;4\n".getBytes(UTF_8);
            case "pairs" -> "0,1\n1,5\n2,3\n3,9\n".getBytes(UTF_8);
            default -> "# H1\n# 2 samples per second\n# starting GPS 10 duration 2\n1\n2\n3\n4\n".getBytes(UTF_8);
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "idx", "matrix", "series", "pairs", "gwosc"})
    void mutationsAreReadOrRefused(String kind) throws IOException {
        SplittableRandom random = new SplittableRandom(kind.hashCode());
        int refused = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] bytes = original(kind);
            for (int edits = 1 + random.nextInt(4); edits > 0 && bytes.length > 0; edits--) {
                bytes = mutated(bytes, random);
            }
            Input input = Samples.file(folder.resolve("x"), trial % 8 == 0 ? Samples.gzip(bytes) : bytes)
                    .with("rate", 4);
            input = trial % 5 == 0 ? input.with("align", "peak").with("shift", 0.1) : input;
            try {
                refused += isRefused(input) ? 1 : 0;
            } catch (RuntimeException e) {
                throw new AssertionError(
                        "Trial " + trial + " crashed on " + HexFormat.of().formatHex(bytes), e);
            }
        }
        assertThat(refused).isStrictlyBetween(0, TRIALS);
    }

    private static byte[] mutated(byte[] bytes, SplittableRandom random) {
        int at = random.nextInt(bytes.length);
        int kind = random.nextInt(8);
        if (kind == 0) {
            return Arrays.copyOf(bytes, at);
        }
        if (kind < 3) {
            // Repeats a run, or drops one.
            int from = random.nextInt(Math.max(0, at - 12), Math.min(bytes.length, at + 12));
            byte[] spliced = Arrays.copyOf(bytes, at + bytes.length - from);
            System.arraycopy(bytes, from, spliced, at, bytes.length - from);
            return spliced;
        }
        bytes[at] = kind < 5 ? (byte) random.nextInt(256) : MEANINGFUL[random.nextInt(MEANINGFUL.length)];
        return bytes;
    }

    private static boolean isRefused(Input input) throws IOException {
        try {
            for (Recording recording : SOURCES.openRecordings(input)) {
                assertThat(Samples.all(recording)).isNotEmpty();
                assertThat(recording.rate()).isPositive().isFinite();
                recording.close();
            }
        } catch (InputException e) {
            assertThat(e).hasMessageContaining(input.location());
        }
        try {
            assertThat(SOURCES.read(input).signals().data()).isNotEmpty();
            return false;
        } catch (InputException e) {
            assertThat(e).hasMessageContaining(input.location());
            return true;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'1000000, 2048', is truncated",
        "'4611686018427387904, 4', beyond the limit",
        "'-1, 4', beyond the limit",
        "'0, 4', is empty",
        "'', a single number"
    })
    void aShapeThatTheFileCannotHoldIsRefused(String shape, String message) throws IOException {
        byte[] npy = Samples.npy("<f4", shape, new byte[4]);
        for (byte[] bytes : List.of(npy, Samples.gzip(npy), Samples.npz(npy))) {
            Input input = Samples.file(folder.resolve("x"), bytes);
            assertThatThrownBy(() -> SOURCES.openSignals(input)).hasMessageContaining(message);
        }
    }

    @Test
    void soIsThatOfAnIdxFile() throws IOException {
        Input input = Samples.file(folder.resolve("x"), Samples.idx(new float[9], 60_000, 28, 28));
        assertThatThrownBy(() -> SOURCES.openSignals(input)).hasMessageContaining("is truncated");
    }

    @Test
    void aGzipStreamWithAWrongChecksumIsRefused() throws IOException {
        byte[] bytes = Samples.gzip(Samples.npy(SMALL));
        bytes[bytes.length - 6] ^= 1;
        Input input = Samples.file(folder.resolve("x"), bytes);
        assertThatThrownBy(() -> SOURCES.openSignals(input)).isInstanceOf(InputException.class);
    }

    @Test
    void anEndlessLineIsRefused() throws IOException {
        Input input = Samples.file(
                folder.resolve("x"),
                Samples.gzip("1".repeat(Limits.LINE_LENGTH + 1).getBytes(UTF_8)));
        assertThatThrownBy(() -> SOURCES.openSignals(input)).hasMessageContaining("line 1 is longer than the limit");
    }

    @Test
    void aDamagedSpectrumIsReadOrRefused() throws IOException {
        Fuzz.run(
                "# f H1\n10 1e-46\n20.5 2e-46\n30 inf\n40 3e-47\n".getBytes(UTF_8),
                1,
                folder.resolve("x"),
                input -> assertThat(
                                Arrays.stream(SOURCES.readPsd(input).power()).allMatch(power -> power >= 0))
                        .isTrue());
    }

    @Test
    void aDamagedArchiveIsRefusedWithItsCause() throws IOException {
        Fuzz.run(Samples.npz(Samples.npy(SMALL)), 1, folder.resolve("x"), SOURCES::read);
    }
}
