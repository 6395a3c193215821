package org.tpopt.experiments.scaling;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.tpopt.analytic.Family;
import org.tpopt.analytic.Starts;
import org.tpopt.analytic.TangentSpace;
import org.tpopt.core.math.Seeds;

/** A random member of a family, observed in white noise. */
record Trial(Family family, double[] truth, double[] observation, long seed) {
    static Trial draw(Family family, double noise, long seed, String purpose, int index) {
        SplittableRandom random = Seeds.stream(seed, purpose, index);
        double[] truth = Starts.random(family, 1, random.nextLong()).get(0);
        double[] signal = family.signal(truth);
        return new Trial(
                family,
                truth,
                Arrays.stream(signal)
                        .map(s -> s + noise * random.nextGaussian())
                        .toArray(),
                random.nextLong());
    }

    /**
     * The end of a geodesic of the given length from the truth, in a random direction. It is brought back into the box,
     * so that near an edge it may be nearer.
     */
    double[] start(double distance) {
        double[] velocity = TangentSpace.at(family, truth).random(distance, new SplittableRandom(seed));
        return family.confine(family.exponential(truth, velocity));
    }

    /** The straight distance between the signals at two points; within the basin, that along the family to 5%. */
    double distance(double[] a, double[] b) {
        double[] first = family.signal(a);
        double[] second = family.signal(b);
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += (first[i] - second[i]) * (first[i] - second[i]);
        }
        return Math.sqrt(sum);
    }

    double error(double[] estimate) {
        return distance(estimate, truth);
    }

    static double rootMeanSquare(double[] values) {
        return Math.sqrt(Arrays.stream(values).map(v -> v * v).average().orElseThrow());
    }
}
