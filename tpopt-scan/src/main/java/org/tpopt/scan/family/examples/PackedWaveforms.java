package org.tpopt.scan.family.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.family.Entries;
import org.tpopt.scan.family.Waveform;

/**
 * Waveforms as entries of a model file.
 *
 * <pre>
 * step           hertz in a bin
 * knots.count    int32 for each waveform; the other entries hold all their knots in turn
 * knots.packed   int32: the bin in the upper 20 bits, and in the lower 12 the amplitude's level, where level n is
 *                2^((n - 3072) / 64)
 * knots.turns    float32
 * </pre>
 */
final class PackedWaveforms {
    private static final int LEVEL_BITS = 12;
    private static final int LEVELS = 1 << LEVEL_BITS;
    private static final float[] AMPLITUDES = new float[LEVELS];

    static {
        for (int level = 0; level < LEVELS; level++) {
            AMPLITUDES[level] = (float) Math.pow(2, (level - 3072) / 64.0);
        }
    }

    private PackedWaveforms() {}

    /** Adds all but {@code step}. */
    static void storeKnots(ModelData data, List<Waveform> waveforms) {
        data.put(
                        "knots.count",
                        waveforms.stream().mapToInt(w -> w.bins().length).toArray())
                .put(
                        "knots.packed",
                        waveforms.stream().flatMapToInt(PackedWaveforms::pack).toArray())
                .put("knots.turns", Entries.join(waveforms, Waveform::turns));
    }

    static List<Waveform> load(ModelData data) {
        double step = data.number("step");
        int[] packed = data.ints("knots.packed");
        float[] turns = data.floats("knots.turns");
        data.require(step > 0 && Double.isFinite(step), "step");
        data.require(turns.length == packed.length, "knots.turns");
        List<Waveform> waveforms = new ArrayList<>();
        int at = 0;
        for (int count : Entries.counts(data, "knots.count", 2, packed.length)) {
            int[] bins = new int[count];
            float[] amplitudes = new float[count];
            boolean sound = true;
            for (int i = 0; i < count; i++) {
                bins[i] = packed[at + i] >>> LEVEL_BITS;
                amplitudes[i] = AMPLITUDES[packed[at + i] & (LEVELS - 1)];
                sound &= (i == 0 || bins[i] > bins[i - 1]) && Float.isFinite(turns[at + i]);
            }
            data.require(sound, "knots.packed");
            waveforms.add(new Waveform(step, bins, amplitudes, Arrays.copyOfRange(turns, at, at + count)));
            at += count;
        }
        return waveforms;
    }

    /** The nearest amplitude that a file can hold. */
    static float round(double amplitude) {
        return AMPLITUDES[level(amplitude)];
    }

    private static int level(double amplitude) {
        return (int) Math.max(0, Math.min(LEVELS - 1, Math.rint(3072 + 64 * Math.log(amplitude) / Math.log(2))));
    }

    private static IntStream pack(Waveform waveform) {
        return IntStream.range(0, waveform.bins().length)
                .map(i -> (waveform.bins()[i] << LEVEL_BITS) | level(waveform.amplitudes()[i]));
    }
}
