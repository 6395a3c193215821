package org.tpopt.experiments.rivals;

import java.util.Arrays;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;
import org.tpopt.train.common.Adam;

/**
 * Minimises a {@link Perceptron}'s logistic loss, log(1 + exp(-y logit)) with y = 1 or -1, by Adam. Step t of T has (1
 * + cos(pi t / T)) / 2 of the learning rate. One vector holds the weights (n x r), the hidden biases, the gains and the
 * output's bias, in that order.
 */
final class PerceptronTrainer {
    /** This and the rate are round values: larger steps learn sooner, and less steadily. */
    private static final int BATCH = 200;

    private static final double LEARNING_RATE = 0.02;

    private PerceptronTrainer() {}

    /**
     * Starts with a unit for each template.
     *
     * @param observations alternately with and without a signal, in random order
     */
    static Perceptron train(
            Matrix templates, Matrix observations, double noise, int epochs, long seed, Arithmetic arithmetic) {
        int units = templates.rows();
        int weights = units * templates.columns();
        float[] values = new float[weights + 2 * units + 1];
        // Pure noise then reaches each unit with about unit variance.
        float scale = (float) (1 / Math.max(0.2, noise));
        arithmetic.addScaled(scale, templates.data(), 0, values, 0, weights);
        Arrays.fill(values, weights, weights + units, -0.1f * scale);
        Arrays.fill(values, weights + units, weights + 2 * units, (float) (1 / Math.sqrt(units)));
        values[values.length - 1] = -1;

        Adam adam = Adam.withoutEpsilon(values.length);
        int batches = observations.rows() / BATCH;
        int step = 0;
        for (int epoch = 0; epoch < epochs; epoch++) {
            for (int batch : Seeds.sample(Seeds.stream(seed, "perceptron epoch", epoch), batches, batches)) {
                double schedule = 0.5 + 0.5 * Math.cos(Math.PI * step++ / ((double) epochs * batches));
                loss(
                        values,
                        units,
                        observations,
                        batch * BATCH,
                        BATCH,
                        adam.begin(LEARNING_RATE * schedule),
                        arithmetic);
                adam.update(values, 0, values.length);
            }
        }
        return new Perceptron(
                Matrix.wrap(units, templates.columns(), values),
                Arrays.copyOfRange(values, weights, weights + units),
                Arrays.copyOfRange(values, weights + units, weights + 2 * units));
    }

    /**
     * The summed loss of {@code count} observations from row {@code first}; overwrites {@code gradient} with its own.
     */
    static double loss(
            float[] values,
            int units,
            Matrix observations,
            int first,
            int count,
            float[] gradient,
            Arithmetic arithmetic) {
        int width = observations.columns();
        int biases = units * width;
        int gains = biases + units;
        float[] data = observations.data();
        float[] hidden = new float[count * units];
        arithmetic.pack(Matrix.wrap(units, width, values)).multiply(data, first * width, count, hidden, 0);
        Arrays.fill(gradient, 0);
        double loss = 0;
        for (int i = 0; i < count; i++) {
            double logit = values[gains + units];
            for (int j = 0; j < units; j++) {
                hidden[i * units + j] = Math.max(0, hidden[i * units + j] + values[biases + j]);
                logit += values[gains + j] * hidden[i * units + j];
            }
            double sign = (first + i) % 2 == 0 ? 1 : -1;
            double odds = Math.exp(Math.max(-30, Math.min(30, -sign * logit)));
            loss += Math.log(1 + odds);
            float slope = (float) (-sign * odds / (1 + odds));
            gradient[gains + units] += slope;
            for (int j = 0; j < units; j++) {
                if (hidden[i * units + j] > 0) {
                    float back = slope * values[gains + j];
                    gradient[gains + j] += slope * hidden[i * units + j];
                    gradient[biases + j] += back;
                    arithmetic.addScaled(back, data, (first + i) * width, gradient, j * width, width);
                }
            }
        }
        return loss;
    }
}
