package org.tpopt.train.paper;

import java.util.Arrays;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;
import org.tpopt.core.math.Seeds;
import org.tpopt.core.unrolled.Network;

/**
 * Noisy signals, in random order, and where their searches should end.
 *
 * @param examples the example in each observation
 * @param targets the anchor whose template has the largest inner product with each observation
 * @param starts for each anchor, the nearest start: the one whose search is trained to reach it
 */
record TrainingSet(Matrix observations, int[] examples, int[] targets, Matrix anchors, Matrix starts) {
    private static final int BLOCK = 240;

    /** Takes the signals in turn, each time with fresh noise. The signals and templates share one space. */
    static TrainingSet draw(
            Matrix signals,
            Matrix templates,
            Matrix anchors,
            Matrix starts,
            int count,
            double noise,
            long seed,
            Compute compute) {
        int[] order = Seeds.sample(Seeds.stream(seed, "sample order", 0), signals.rows(), count);
        int[] examples = new int[count];
        Arrays.setAll(examples, i -> order[i % order.length]);
        Matrix observations = signals.select(examples);
        int length = signals.columns();
        int[] targets = new int[count];
        Arithmetic arithmetic = Arithmetic.of(compute);
        PackedMatrix bank = arithmetic.pack(templates);
        compute.forEach((count + BLOCK - 1) / BLOCK, block -> {
            int first = block * BLOCK;
            int rows = Math.min(BLOCK, count - first);
            Seeds.addNoise(
                    Seeds.stream(seed, "sample noise", block),
                    noise,
                    observations.data(),
                    first * length,
                    rows * length);
            float[] scores = new float[rows * templates.rows()];
            bank.multiply(observations.data(), first * length, rows, scores, 0);
            for (int i = 0; i < rows; i++) {
                targets[first + i] = arithmetic.argmax(scores, i * templates.rows(), templates.rows());
            }
        });
        int[] nearestStart = new int[anchors.rows()];
        Arrays.setAll(nearestStart, anchor -> EmbeddedAnchors.nearest(starts, anchors, anchor));
        return new TrainingSet(observations, examples, targets, anchors, starts.select(nearestStart));
    }

    int size() {
        return examples.length;
    }

    /** Where a sample begins in the observations' storage. */
    int offset(int sample) {
        return sample * observations.columns();
    }

    double[] start(int sample) {
        return Network.position(starts, targets[sample]);
    }

    double target(int sample, int coordinate) {
        return anchors.get(targets[sample], coordinate);
    }
}
