package org.tpopt.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Detections;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;

/** The stored models were fitted at noise 0.1 to 64 pulses of 32 samples, centred from sample 12 to sample 20. */
class ModelTest {
    private static final int LENGTH = 32;

    private final Engine engine = Engine.create(1, Engine.Mode.AUTO);

    @AfterEach
    void close() {
        engine.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"charts-budget-1.tpopt", "charts-sketch-1.tpopt", "charts-sketch-2.tpopt"})
    void everyVersionOpensWhole(String name, @TempDir Path folder) throws IOException {
        Model model = load(stored(name));
        assertThat(model.noise()).isEqualTo(0.1);
        assertThat(model.provenance()).containsEntry("examplesShape", "64 x 32").containsEntry("embedding", "pca");
        assertThat(model.leastFalseAlarm()).isEqualTo(0.01);

        Matrix observations = Matrix.zeros(2, LENGTH);
        System.arraycopy(pulse(15, 1), 0, observations.data(), 0, LENGTH);
        Detections found = model.detect(observations);
        assertThat(found.correlations()[0]).isBetween(0.95f, 1.001f);
        assertThat((double) found.scores()[0]).isGreaterThan(model.threshold(0.01));
        assertThat((double) found.scores()[1]).isLessThan(model.threshold(0.5));

        model.save(folder.resolve(name));
        assertThat(Model.load(folder.resolve(name), Providers.of(List.of()), engine)
                        .detect(observations)
                        .scores())
                .isEqualTo(found.scores());
    }

    @Test
    void truncatedAlteredLaterAndForeignFilesAreDifferentRefusals() throws IOException {
        byte[] whole = stored("charts-budget-1.tpopt");
        for (int kept : new int[] {0, 5, 22, whole.length / 2, whole.length - 1}) {
            assertRefused(Arrays.copyOf(whole, kept), "is truncated");
        }
        assertRefused(Arrays.copyOf(whole, whole.length + 1), "altered");
        assertRefused(changed(whole, whole.length / 2, 1), "checksum does not match");
        assertRefused(changed(whole, 8, 64), "later version");
        assertRefused(changed(whole, 1, 1), "not a TpopT model");
    }

    /** The checksum is mended after each change, so that the parser and the checks behind it are reached. */
    @ParameterizedTest
    @ValueSource(strings = {"charts-budget-1.tpopt", "charts-sketch-1.tpopt", "charts-sketch-2.tpopt"})
    void aMutatedModelIsRefusedOrRuns(String name) throws IOException {
        byte[] whole = stored(name);
        SplittableRandom random = new SplittableRandom(3);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++) {
            byte[] bytes = changed(whole, random.nextInt(20, whole.length - 4), random.nextInt(1, 256));
            CRC32 crc = new CRC32();
            crc.update(bytes, 0, bytes.length - 4);
            ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(bytes.length - 4, (int) crc.getValue());
            try {
                Model model = load(bytes);
                model.threshold(0.1);
                assertThat(model.detect(Matrix.zeros(1, LENGTH)).anchors()[0])
                        .isBetween(0, model.detector().anchors().rows() - 1);
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(50, 2950);
    }

    private void assertRefused(byte[] bytes, String reason) {
        assertThatThrownBy(() -> load(bytes)).isInstanceOf(InputException.class).hasMessageContaining(reason);
    }

    private Model load(byte[] bytes) {
        return Model.load(bytes, Providers.of(List.of()), engine);
    }

    private static byte[] changed(byte[] bytes, int at, int bits) {
        byte[] copy = bytes.clone();
        copy[at] = (byte) (copy[at] ^ bits);
        return copy;
    }

    static float[] pulse(double centre, double norm) {
        float[] pulse = new float[LENGTH];
        for (int i = 0; i < LENGTH; i++) {
            pulse[i] = (float) (norm * Math.exp(-(i - centre) * (i - centre) / 18) / Math.sqrt(3 * Math.sqrt(Math.PI)));
        }
        return pulse;
    }

    static byte[] stored(String name) throws IOException {
        try (InputStream in = ModelTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }
}
