package org.tpopt.train.chart;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;

/**
 * The noisy samples that reach a chart, sorted by example. A sample is an example and its measurements so far. The
 * directions on a path are orthonormal, so each new measurement has fresh noise, and no noise vector need be kept.
 *
 * @param examples the example behind each sample
 * @param measurements n x k
 * @param logRatios each sample's log-likelihood ratio for its own example, against noise
 * @param unmeasured the energy of each sample's example outside the directions measured
 */
record RoutedSamples(int[] examples, Matrix measurements, float[] logRatios, float[] unmeasured) {
    /** The importance of a sample that can no longer be missed, since its signal is still to be recovered. */
    private static final double LEAST_IMPORTANCE = 0.02;
    /**
     * The log-likelihood ratio at which a sample is half-way from looking like noise to being safe, and the width of
     * that zone. All three are round values, which trade detecting faint signals against recovering
     * clear ones.
     */
    private static final double IMPORTANCE_MIDPOINT = 2;

    private static final double IMPORTANCE_WIDTH = 1.5;

    /** Every example in turn, measured along nothing yet. */
    static RoutedSamples start(int count, Matrix signals, Arithmetic arithmetic) {
        int rank = signals.columns();
        int[] examples = new int[count];
        float[] energies = new float[count];
        for (int i = 0; i < count; i++) {
            examples[i] = (int) ((long) i * signals.rows() / count);
            int at = examples[i] * rank;
            boolean repeated = i > 0 && examples[i] == examples[i - 1];
            energies[i] = repeated ? energies[i - 1] : arithmetic.dot(signals.data(), at, signals.data(), at, rank);
        }
        return new RoutedSamples(examples, Matrix.zeros(count, 0), new float[count], energies);
    }

    int count() {
        return examples.length;
    }

    /**
     * The same samples, measured along more directions (d x r) as well. A measurement y = c + sigma z of the noiseless
     * value c adds c (y - c / 2) / sigma^2 to the log-likelihood ratio.
     */
    RoutedSamples measure(
            Matrix signals, Matrix directions, double sigma, SplittableRandom random, Arithmetic arithmetic) {
        int before = measurements.columns();
        int width = directions.rows();
        int rank = signals.columns();
        RoutedSamples next = new RoutedSamples(
                examples, Matrix.zeros(count(), before + width), logRatios.clone(), unmeasured.clone());
        float[] to = next.measurements.data();
        float[] clean = new float[width];
        for (int i = 0; i < count(); i++) {
            System.arraycopy(measurements.data(), i * before, to, i * (before + width), before);
            for (int k = 0; k < width; k++) {
                if (i == 0 || examples[i] != examples[i - 1]) {
                    clean[k] = arithmetic.dot(signals.data(), examples[i] * rank, directions.data(), k * rank, rank);
                }
                float noisy = (float) (clean[k] + sigma * random.nextGaussian());
                to[i * (before + width) + before + k] = noisy;
                next.logRatios[i] += (float) (clean[k] * (noisy - clean[k] / 2) / (sigma * sigma));
                next.unmeasured[i] -= clean[k] * clean[k];
            }
        }
        return next;
    }

    /**
     * How much each sample counts: least + 1 / (1 + exp((log ratio - midpoint) / width)). In noise, those that still
     * look like noise count most, since only they can be missed.
     */
    float[] importance(boolean noisy) {
        float[] weights = new float[count()];
        for (int i = 0; i < weights.length; i++) {
            double logistic =
                    noisy ? 1 / (1 + StrictMath.exp((logRatios[i] - IMPORTANCE_MIDPOINT) / IMPORTANCE_WIDTH)) : 1;
            weights[i] = (float) (LEAST_IMPORTANCE + logistic);
        }
        return weights;
    }

    /** The weighted mean of the energy that is still unmeasured. */
    double meanUnmeasured(float[] weights) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * unmeasured[i];
            total += weights[i];
        }
        return sum / total;
    }

    /** The samples that have the given label. */
    RoutedSamples labelled(int[] labels, int label) {
        return select(
                IntStream.range(0, count()).filter(i -> labels[i] == label).toArray());
    }

    /** {@code size} samples, each drawn as often as its weight deserves, by systematic sampling. */
    RoutedSamples draw(float[] weights, int size, SplittableRandom random) {
        double total = IntStream.range(0, count()).mapToDouble(i -> weights[i]).sum();
        int[] drawn = new int[size];
        double phase = random.nextDouble();
        double reached = weights[0];
        int sample = 0;
        for (int i = 0; i < size; i++) {
            while (reached < (i + phase) * total / size && sample < count() - 1) {
                reached += weights[++sample];
            }
            drawn[i] = sample;
        }
        return select(drawn);
    }

    private RoutedSamples select(int[] indices) {
        return new RoutedSamples(
                Arrays.stream(indices).map(i -> examples[i]).toArray(),
                measurements.select(indices),
                Matrix.wrap(count(), 1, logRatios).select(indices).data(),
                Matrix.wrap(count(), 1, unmeasured).select(indices).data());
    }
}
