package org.tpopt.train;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.tpopt.api.Examples;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.math.Seeds;

/** A family of windowed chirps with two parameters, and noisy draws of it. */
public final class Chirps {
    public static final int LENGTH = 256;

    private Chirps() {}

    public static Examples examples(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Matrix signals = Matrix.zeros(count, LENGTH);
        double[] parameters = new double[2 * count];
        for (int row = 0; row < count; row++) {
            double cycles = random.nextDouble(4, 9);
            double sweep = random.nextDouble(0, 4);
            parameters[2 * row] = cycles;
            parameters[2 * row + 1] = sweep;
            for (int i = 0; i < LENGTH; i++) {
                double t = (double) i / LENGTH;
                double window = Math.exp(-Math.pow((t - 0.5) / 0.18, 2));
                signals.set(row, i, (float) (window * Math.cos(2 * Math.PI * (cycles + sweep * t) * t)));
            }
        }
        Table table = new Table(List.of("cycles", "sweep"), count, parameters);
        return new Examples("chirps", signals, table, OptionalDouble.empty()).normalised();
    }

    /** {@code amplitude} times each signal, plus white noise. */
    public static Matrix observe(Matrix signals, double amplitude, double noise, long seed) {
        float[] values = new float[signals.rows() * LENGTH];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (amplitude * signals.data()[i]);
        }
        Seeds.addNoise(new SplittableRandom(seed), noise, values, 0, values.length);
        return Matrix.wrap(signals.rows(), LENGTH, values);
    }

    public static double dot(Matrix a, int i, Matrix b, int j) {
        double sum = 0;
        for (int k = 0; k < a.columns(); k++) {
            sum += (double) a.get(i, k) * b.get(j, k);
        }
        return sum;
    }
}
