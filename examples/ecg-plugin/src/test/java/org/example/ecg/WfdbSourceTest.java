package org.example.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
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
    void refusesSamplesThatDoNotHaveTheirChecksum(@TempDir Path folder) throws IOException {
        Input input = Input.of(Files.writeString(folder.resolve("r.hea"), "r 1 100 3\nr.dat 16 1 16 0 1 -32766 0 I\n"));
        Files.write(folder.resolve("r.dat"), HexFormat.of().parseHex("0100" + "0200" + "ff7f"));
        assertThat(samples(input)).containsExactly(1, 2, 32767);

        Files.write(folder.resolve("r.dat"), HexFormat.of().parseHex("0100" + "0300" + "ff7f"));
        assertThatThrownBy(() -> samples(input)).hasMessageContaining("checksum");
        assertThat(samples(input.with("checksum", false))).containsExactly(1, 3, 32767);
    }

    @Test
    void readsOrRefusesADamagedRecord(@TempDir Path folder) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++) {
            Input input = write(folder);
            Path file = folder.resolve(trial % 2 == 0 ? "r.hea" : "r.atr");
            byte[] bytes = Files.readAllBytes(file);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
            Files.write(file, bytes);
            try {
                assertThat(samples(input)).isNotEmpty();
                provider().openMarks(input);
            } catch (InputException e) {
                assertThat(e).hasMessageContaining(folder.toString());
                refused++;
            }
        }
        assertThat(refused).isStrictlyBetween(0, 300);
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

        assertThat(Annotations.beats(ecg.resolve("100.atr"), 360).stream()
                        .mapToLong(Annotations.Beat::sample)
                        .toArray())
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

    @Test
    void givesEveryLeadUnlessOneIsChosen(@TempDir Path folder) throws IOException {
        Input chosen = write(folder);
        assertThat(channels(chosen)).containsExactly("lead II");
        assertThat(channels(Input.of(chosen.path()))).containsExactly("I", "lead II");
        Files.writeString(chosen.path(), "r 3 100\n" + "r.dat 16 200 16 0 0 0 0 ECG\n".repeat(2) + "r.dat 16\n");
        assertThat(channels(Input.of(chosen.path()))).containsExactly("ECG 0", "ECG 1", "2");
    }

    @Test
    void marksComeFromTheHeaderOrTheLabelsWithinTheSpan(@TempDir Path folder) throws IOException {
        Input header = write(folder);
        Input labels = Input.of(folder.resolve("r.atr"));
        assertThat(provider().recognises(labels)).isTrue();
        assertThat(provider().openMarks(labels)).contains(List.of(new Mark(0.4, "N"), new Mark(25, "V")));
        assertThat(provider().openMarks(header.with("from", 25))).contains(List.of(new Mark(25, "V")));
        assertThat(provider().openMarks(header.with("until", 25))).contains(List.of(new Mark(0.4, "N")));
        Files.delete(header.path());
        assertThatThrownBy(() -> provider().openMarks(labels)).hasMessageContaining("r.hea");
    }

    @Test
    void readsTheLeadsAndBeatsThatTheWfdbPackageWrites(@TempDir Path folder) throws Exception {
        String python = System.getenv("TPOPT_PYTHON");
        assumeTrue(python != null, "TPOPT_PYTHON does not name a Python that has wfdb");
        String beats = "NLRaVFJASEj/QB?enfr";
        String script = """
                import sys, numpy as np, wfdb
                samples = (np.arange(6000).reshape(-1, 3) % 199 - 99)
                wfdb.wrsamp("w", 360, ["mV"] * 3, ["MLII", "V1", "V5"], d_signal=samples, fmt=["212"] * 3,
                            adc_gain=[200, 100, 50], baseline=[0, 1, 2])
                np.savetxt("leads", wfdb.rdrecord("w").p_signal.T.ravel())
                symbols = list(sys.argv[1] + "+~|x![]")
                wfdb.wrann("w", "atr", 1500 * np.arange(1, len(symbols) + 1), symbols, fs=360)
                wfdb.wrann("w", "fine", np.array([500, 4000]), ["N", "V"], fs=1000)
                """;
        Process writer = new ProcessBuilder(python, "-c", script, beats)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String said = new String(writer.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(writer.waitFor()).as(said).isZero();

        Input input = Input.of(folder.resolve("w.hea"));
        DoubleStream.Builder ours = DoubleStream.builder();
        for (Recording lead : provider().openChannels(input)) {
            Arrays.stream(samples(lead)).forEach(ours);
        }
        assertThat(ours.build().toArray())
                .isEqualTo(Files.readAllLines(folder.resolve("leads")).stream()
                        .mapToDouble(Double::parseDouble)
                        .toArray());
        assertThat(provider().openMarks(input.with("annotator", "fine")))
                .contains(List.of(new Mark(0.5, "N"), new Mark(4, "V")));
        assertThat(provider().openMarks(input))
                .contains(IntStream.range(0, beats.length())
                        .mapToObj(i -> new Mark(1500 * (i + 1) / 360.0, beats.substring(i, i + 1)))
                        .toList());
    }

    private List<String> channels(Input input) throws IOException {
        List<String> names = new ArrayList<>();
        for (Recording lead : provider().openChannels(input)) {
            names.add(lead.channel());
            lead.close();
        }
        return names;
    }

    private double[] samples(Input input) throws IOException {
        return samples(provider().openRecordings(input).get(0));
    }

    private static double[] samples(Recording recording) throws IOException {
        try (recording) {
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
