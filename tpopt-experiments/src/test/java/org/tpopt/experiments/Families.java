package org.tpopt.experiments;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.tpopt.api.Examples;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;

/** Small families for tests. */
public final class Families {
    private Families() {}

    /** Gaussian pulses of 64 samples, of random centre and width. */
    public static Examples pulses(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Matrix signals = Matrix.zeros(count, 64);
        double[] parameters = new double[2 * count];
        for (int i = 0; i < count; i++) {
            parameters[2 * i] = random.nextDouble(12, 52);
            parameters[2 * i + 1] = random.nextDouble(2, 4);
            for (int t = 0; t < 64; t++) {
                signals.set(i, t, (float) Math.exp(
                        -0.5 * Math.pow((t - parameters[2 * i]) / parameters[2 * i + 1], 2)));
            }
        }
        return new Examples(
                "pulses", signals, new Table(List.of("centre", "width"), count, parameters), OptionalDouble.empty());
    }
}
