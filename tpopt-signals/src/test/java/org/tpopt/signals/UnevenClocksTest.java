package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;

/** Each sample's value is the time at which it was really taken, so the error of any reading can be measured. */
class UnevenClocksTest {
    private static final int SAMPLES = 12_000;
    private static final int PACKET = 73;
    private static final double STEP = 1 / 130.02;
    private static final double START = 1.7e9 + 0.7;

    /** Uniform from -1 to 1. */
    private static final double[] RANDOM = new Random(1).doubles(SAMPLES, -1, 1).toArray();

    @TempDir
    Path folder;

    private static double time(int sample) {
        return START + sample * STEP;
    }

    private Input table(IntToDoubleFunction stamp, IntToDoubleFunction truth, IntPredicate lost) throws IOException {
        int[] kept = IntStream.range(0, SAMPLES).filter(lost.negate()).toArray();
        ByteBuffer body = ByteBuffer.allocate(16 * kept.length);
        Arrays.stream(kept).forEach(i -> body.putDouble(stamp.applyAsDouble(i)).putDouble(truth.applyAsDouble(i)));
        return Samples.file(folder.resolve("lead.npy"), Samples.npy(">f8", kept.length + ", 2", body.array()))
                .with("first-column", "time");
    }

    /** Checks that every sample that was kept is there, in order, within some seconds of its time. */
    private static List<Recording> read(Input input, IntPredicate lost, double seconds) throws IOException {
        List<Recording> recordings = SOURCES.openRecordings(input);
        double worst = 0;
        long rising = 0;
        double previous = 0;
        double end = 0;
        for (Recording recording : recordings) {
            assertThat(recording.start()).isGreaterThan(end - 1e-6);
            double[] samples = new double[(int) recording.length()];
            for (int first = 0; first < samples.length; first += 101) {
                recording.read(first, Math.min(101, samples.length - first), samples, first);
            }
            for (int i = 0; i < samples.length; i++) {
                if (samples[i] > previous) {
                    worst = Math.max(worst, Math.abs(recording.start() + i / recording.rate() - samples[i]));
                    previous = samples[i];
                    rising++;
                }
            }
            end = recording.start() + samples.length / recording.rate();
        }
        assertThat(rising)
                .isEqualTo(IntStream.range(0, SAMPLES).filter(lost.negate()).count());
        assertThat(worst).isLessThan(seconds);
        return recordings;
    }

    private static Arguments stamps(String name, double steps, IntToDoubleFunction stamp) {
        return arguments(name, steps, stamp);
    }

    /** With the error, in steps, that each allows. */
    static Stream<Arguments> stamps() {
        return Stream.of(
                stamps("exact", 0.001, UnevenClocksTest::time),
                stamps("milliseconds", 0.07, i -> Math.rint(1e3 * time(i)) / 1e3),
                stamps("jitter of 0.3 steps", 0.3, i -> time(i) + 0.3 * STEP * RANDOM[i]),
                stamps("hundredths", 0.7, i -> Math.rint(100 * time(i)) / 100),
                stamps("jitter of 2 steps", 3, i -> time(i) + 2 * STEP * RANDOM[i]),
                stamps("one for a packet", 0.001, i -> time(i - i % PACKET)),
                stamps("blank within a packet", 0.001, i -> i % PACKET == 0 ? time(i) : Double.NaN),
                stamps(
                        "on arrival",
                        4,
                        i -> time(i - i % PACKET) + 0.015 * (1 + RANDOM[i / PACKET]) + i % PACKET * 2e-5));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("stamps")
    void lostPacketsAreGapsInOneRecording(String name, double steps, IntToDoubleFunction stamp) throws IOException {
        for (IntPredicate lost : List.<IntPredicate>of(
                i -> false, i -> i / PACKET == 100, i -> i >= PACKET && i < 11_000 && RANDOM[i / PACKET] > 0.7)) {
            List<Recording> recordings = read(table(stamp, UnevenClocksTest::time, lost), lost, steps * STEP);
            assertThat(recordings).as(name).hasSize(1);
            assertThat((double) recordings.get(0).length()).isBetween(SAMPLES - steps, SAMPLES + steps);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 0.3})
    void singleLostSamplesAreCounted(double jitter) throws IOException {
        IntPredicate lost = i -> i > 0 && RANDOM[SAMPLES - i] > 0.9;
        Input input = table(i -> time(i) + jitter * STEP * RANDOM[i], UnevenClocksTest::time, lost);
        assertThat(read(input, lost, 0.1 * STEP)).hasSize(1);
    }

    @Test
    void wholeSecondsPlaceEverySampleThoughTheFirstSecondIsShort() throws IOException {
        IntPredicate lost = i -> i >= 5000 && i < 5400;
        Input input = table(i -> Math.floor(time(i)), UnevenClocksTest::time, lost);
        assertThat(read(input, lost, 2 * STEP)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {499.9, 700, 990, 1000, 1024, 4096})
    void millisecondsThatSkipOrRepeatByRoundingAreNoGap(double rate) throws IOException {
        IntPredicate lost = i -> i / PACKET == 100;
        Input input = table(i -> Math.rint(1e3 * (START + i / rate)) / 1e3, i -> START + i / rate, lost);
        assertThat(read(input, lost, 5e-4))
                .singleElement()
                .extracting(Recording::length)
                .isEqualTo((long) SAMPLES);
    }

    @Test
    void aStampMayBeThatOfItsPacketsLastSample() throws IOException {
        IntPredicate lost = i -> i / PACKET == 100;
        Input even =
                table(i -> time(i - i % PACKET + PACKET - 1), UnevenClocksTest::time, lost.or(i -> i >= 164 * PACKET));
        read(even.with("stamp", "last"), lost.or(i -> i >= 164 * PACKET), 0.001 * STEP);
        // Packets of unequal size need no option.
        IntToDoubleFunction nextEnd = i -> time(IntStream.range(i, SAMPLES)
                .filter(j -> RANDOM[j] > 0.9)
                .findFirst()
                .orElse(SAMPLES - 1));
        read(table(nextEnd, UnevenClocksTest::time, i -> false), i -> false, 0.001 * STEP);
    }

    @Test
    void stampsThatWereHeldUpAreNoGap() throws IOException {
        Input input = table(i -> time(i >= 5000 && i < 5200 ? 5200 : i), UnevenClocksTest::time, i -> false);
        assertThat(read(input, i -> false, 0.01 * STEP)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3.0031, 36_000.0031, 3e8})
    void aRestartOrAPauseStartsANewRecording(double seconds) throws IOException {
        IntToDoubleFunction truth = i -> time(i) + (i < 6000 ? 0 : seconds);
        assertThat(read(table(truth, truth, i -> false), i -> false, 0.001 * STEP))
                .extracting(Recording::length)
                .containsExactly(6000L, 6000L);
    }

    @Test
    void driftIsFollowedWithFewPieces() throws IOException {
        IntToDoubleFunction truth = i -> time(i) + 0.1 * Math.pow((double) i / SAMPLES, 2);
        IntPredicate lost = i -> i / PACKET == 30;
        assertThat(read(table(truth, truth, lost), lost, 0.7 * STEP)).hasSizeBetween(2, 3);
    }

    @Test
    void risingNumbersThatAreNoClockAreRefused() throws IOException {
        double[] arrivals = new Random(2).doubles(SAMPLES, 0, 100).sorted().toArray();
        for (IntToDoubleFunction stamp : List.<IntToDoubleFunction>of(i -> arrivals[i], i -> Math.exp(i / 2000.0))) {
            Input input = table(stamp, UnevenClocksTest::time, i -> false);
            assertThatThrownBy(() -> SOURCES.openRecordings(input))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("even steps", "`clock=none`");
            read(input.with("clock", "none").with("rate", 1 / STEP).with("start", START), i -> false, 0.001 * STEP);
        }
    }

    @Test
    void aSignalMayHaveJitterButNoGap() throws IOException {
        IntToDoubleFunction stamp = i -> time(i) + 0.45 * STEP * RANDOM[i];
        assertThat(SOURCES.read(table(stamp, i -> i, i -> false)).sampleRate().orElseThrow())
                .isBetween(130.019, 130.021);
        Input broken = table(stamp, i -> i, i -> i / 10 == 70);
        assertThatThrownBy(() -> SOURCES.read(broken)).hasMessageContainingAll("sample 700 ", "have a gap");
    }
}
