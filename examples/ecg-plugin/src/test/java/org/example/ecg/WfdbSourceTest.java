package org.example.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;
import org.tpopt.testkit.SignalSourceContract;

class WfdbSourceTest extends SignalSourceContract {
    private static final int LENGTH = 3000;
    private static final int[] BEATS = {40, 2500};

    @Override
    protected SignalSource provider() {
        return new WfdbSource();
    }

    @Override
    protected Optional<KnownRecording> recording(Path folder) throws IOException {
        double[] expected = new double[LENGTH];
        Arrays.setAll(expected, i -> (stored(i) - 10) / 100.0);
        return Optional.of(new KnownRecording(write(folder), 100, expected));
    }

    @Override
    protected Optional<KnownSignals> signals(Path folder) throws IOException {
        Matrix beats = Matrix.zeros(2, 51);
        beats.set(0, 25, 5);
        beats.set(1, 25, 5);
        return Optional.of(new KnownSignals(write(folder), beats));
    }

    @Test
    void unpacksTwelveBitValuesAndMarksMissingOnes(@TempDir Path folder) throws IOException {
        Files.write(folder.resolve("r.dat"), HexFormat.of().parseHex("23f1ff" + "0078ff" + "010f"));
        Path header = Files.writeString(folder.resolve("r.hea"), "r 1 100 5\nr.dat 212 1\n");
        assertThat(samples(Input.of(header))).containsExactly(0x123, -1, Double.NaN, 0x7ff, -255);
    }

    @Test
    void listsTheLeadsWhenOneIsUnknown(@TempDir Path folder) throws IOException {
        Input input = write(folder).with("lead", "V9");
        assertThatThrownBy(() -> provider().openRecordings(input))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("[I, lead II]");
    }

    @Test
    void agreesWithAnotherReaderOnARealRecord() throws IOException {
        String data = System.getenv("TPOPT_DATA");
        assumeTrue(data != null, "TPOPT_DATA does not name the folder of test data");
        Path ecg = Path.of(data, "ecg");

        assertThat(Annotations.beats(ecg.resolve("100.atr")))
                .isEqualTo(Files.readAllLines(ecg.resolve("mitdb100_beats.csv")).stream()
                        .skip(1)
                        .mapToLong(line -> Long.parseLong(line.substring(0, line.indexOf(','))))
                        .toArray());

        double[] samples = samples(Input.of(ecg.resolve("100.hea")));
        float[] ours = new float[samples.length];
        for (int i = 0; i < ours.length; i++) {
            ours[i] = (float) samples[i];
        }
        byte[] npy = Files.readAllBytes(ecg.resolve("mitdb100_MLII_360Hz_mV.npy"));
        float[] theirs = new float[650_000];
        ByteBuffer.wrap(npy, npy.length - 4 * theirs.length, 4 * theirs.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer()
                .get(theirs);
        assertThat(Arrays.mismatch(ours, theirs)).isEqualTo(-1);
    }

    private double[] samples(Input input) throws IOException {
        try (Recording recording = provider().openRecordings(input).get(0)) {
            double[] samples = new double[(int) recording.length()];
            recording.read(0, samples.length, samples, 0);
            return samples;
        }
    }

    /** Spikes on a falling baseline. */
    private static int stored(int sample) {
        return 1000 - sample + (Arrays.binarySearch(BEATS, sample) >= 0 ? 500 : 0);
    }

    private static Input write(Path folder) throws IOException {
        ByteBuffer samples = ByteBuffer.allocate(4 * LENGTH).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < LENGTH; i++) {
            samples.putShort((short) 7).putShort((short) stored(i));
        }
        Files.write(folder.resolve("r.dat"), samples.array());
        String rhythmAt30WithText = "1e70" + "03fc" + "284e0000";
        String beatAfter10 = "0a04";
        String skip2460ThenBeat = "00ec" + "0000" + "9c09" + "0014";
        Files.write(
                folder.resolve("r.atr"),
                HexFormat.of().parseHex(rhythmAt30WithText + beatAfter10 + skip2460ThenBeat + "0000"));
        Path header = Files.writeString(folder.resolve("r.hea"), """
                # A made-up record
                r 2 100 3000
                r.dat 16 200 16 0 0 0 0 I
                r.dat 16 100(10)/mV 16 0 0 0 0 lead II
                """);
        return Input.of(header).with("lead", "lead ii");
    }
}
