package org.tpopt.train.chart;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;

/**
 * The noisy samples that reach a chart. A sample is an example and its measurements so far. The directions on a path
 * are orthonormal, so each new measurement has fresh noise, and no noise vector need be kept.
 *
 * @param examples the example behind each sample
 * @param measurements n x k
 * @param evidence each sample's log-likelihood ratio for its own example, against noise
 * @param measuredEnergy the energy of each sample's example along the directions measured
 */
record Arrivals(int[] examples, Matrix measurements, float[] evidence, float[] measuredEnergy) {
    /** Every example in turn, measured along nothing yet. */
    static Arrivals start(int count, int exampleCount) {
        int[] examples = new int[count];
        Arrays.setAll(examples, i -> (int) ((long) i * exampleCount / count));
        return new Arrivals(examples, Matrix.zeros(count, 0), new float[count], new float[count]);
    }

    int count() {
        return examples.length;
    }

    /** The same samples, measured along more directions (d x r) as well. */
    Arrivals measure(Matrix signals, Matrix directions, double spread, SplittableRandom random, Arithmetic arithmetic) {
        int before = measurements.columns();
        int width = directions.rows();
        int rank = signals.columns();
        Arrivals next = new Arrivals(
                examples, Matrix.zeros(count(), before + width), evidence.clone(), measuredEnergy.clone());
        float[] to = next.measurements.data();
        float[] clean = new float[width];
        double infl = Plan.t("infl", 1);
        for (int i = 0; i < count(); i++) {
            System.arraycopy(measurements.data(), i * before, to, i * (before + width), before);
            for (int k = 0; k < width; k++) {
                // Samples stay sorted by example.
                if (i == 0 || examples[i] != examples[i - 1]) {
                    clean[k] = arithmetic.dot(signals.data(), examples[i] * rank, directions.data(), k * rank, rank);
                }
                float noisy = (float) (clean[k] + spread * infl * random.nextGaussian());
                to[i * (before + width) + before + k] = noisy;
                next.evidence[i] += (float) (clean[k] * (noisy - clean[k] / 2) / (spread * spread));
                next.measuredEnergy[i] += clean[k] * clean[k];
            }
        }
        return next;
    }

    /** The given samples; the indices rise. */
    Arrivals select(int[] indices) {
        int[] chosen = new int[indices.length];
        float[] chosenEvidence = new float[indices.length];
        float[] chosenEnergy = new float[indices.length];
        for (int i = 0; i < indices.length; i++) {
            chosen[i] = examples[indices[i]];
            chosenEvidence[i] = evidence[indices[i]];
            chosenEnergy[i] = measuredEnergy[indices[i]];
        }
        return new Arrivals(chosen, measurements.select(indices), chosenEvidence, chosenEnergy);
    }

    /** {@code count} rising indices, each sample's as often as its weight deserves, by systematic sampling. */
    static int[] draw(float[] weights, int count, SplittableRandom random) {
        double total = 0;
        for (float weight : weights) {
            total += weight;
        }
        int[] drawn = new int[count];
        double phase = random.nextDouble();
        double reached = weights[0];
        int sample = 0;
        for (int i = 0; i < count; i++) {
            while (reached < (i + phase) * total / count && sample < weights.length - 1) {
                reached += weights[++sample];
            }
            drawn[i] = sample;
        }
        return drawn;
    }
}
