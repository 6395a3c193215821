package org.tpopt.experiments.rivals;

import org.tpopt.api.Compute;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;

/**
 * One hidden layer of rectified units: the score is {@code sum_j gains[j] max(0, weights[j] . x + biases[j])}. It is
 * not trained to estimate; what it offers as the recovered signal is the direction of the unit that adds most.
 */
record Perceptron(Matrix weights, float[] biases, float[] gains) {
    /** The detector for whole observations, given the basis (r x D) in which the weights were trained. */
    Detector lifted(Matrix basis, Compute compute) {
        return new Lifted(compute.multiply(weights, basis), biases, gains, Arithmetic.of(compute));
    }

    private static final class Lifted implements Detector {
        private final Matrix directions;
        private final PackedMatrix packed;
        private final float[] norms;
        private final float[] biases;
        private final float[] gains;

        Lifted(Matrix weights, float[] biases, float[] gains, Arithmetic arithmetic) {
            int length = weights.columns();
            norms = new float[weights.rows()];
            for (int j = 0; j < norms.length; j++) {
                norms[j] = (float)
                        Math.sqrt(arithmetic.dot(weights.data(), j * length, weights.data(), j * length, length));
            }
            Bank.normalise(weights, arithmetic);
            directions = weights;
            packed = arithmetic.pack(weights);
            this.biases = biases;
            this.gains = gains;
        }

        @Override
        public int length() {
            return directions.columns();
        }

        @Override
        public Cost cost() {
            return new Cost(norms.length, (long) norms.length * (length() + 2));
        }

        @Override
        public Table anchors() {
            return Table.empty(norms.length);
        }

        @Override
        public void detect(Matrix observations, Detections out) {
            int units = norms.length;
            int length = length();
            float[] products = new float[observations.rows() * units];
            packed.multiply(observations.data(), 0, observations.rows(), products, 0);
            Matrix recovered = out.recovered().orElse(null);
            for (int i = 0; i < observations.rows(); i++) {
                float score = 0;
                float most = Float.NEGATIVE_INFINITY;
                int best = 0;
                for (int j = 0; j < units; j++) {
                    float term = gains[j] * Math.max(0, norms[j] * products[i * units + j] + biases[j]);
                    score += term;
                    if (term > most) {
                        most = term;
                        best = j;
                    }
                }
                out.scores()[i] = score;
                out.anchors()[i] = best;
                out.correlations()[i] = products[i * units + best];
                if (recovered != null) {
                    System.arraycopy(directions.data(), best * length, recovered.data(), i * length, length);
                }
            }
        }
    }
}
