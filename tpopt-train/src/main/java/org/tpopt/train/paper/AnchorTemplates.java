package org.tpopt.train.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.unrolled.InterpolatedStep;
import org.tpopt.core.unrolled.KdTree;
import org.tpopt.core.unrolled.Layer;

/** What each anchor reports: a unit-norm template and physical parameters. */
record AnchorTemplates(Matrix templates, Table parameters) {
    private static final int SAMPLES_PER_TASK = 500;
    /** A sum of unit signals with less energy than this has cancelled, and has no direction. */
    private static final float CANCELLED = 1e-6f;

    /** The paper's: those of the example nearest to the anchor. */
    static AnchorTemplates nearest(Examples examples, EmbeddedAnchors anchors) {
        Examples chosen = examples.select(anchors.examples());
        return new AnchorTemplates(chosen.signals(), chosen.parameters());
    }

    /** The anchor at which each sample's search ends. */
    static int[] ends(
            List<Layer> layers,
            KdTree tree,
            TrainingSet samples,
            int neighbours,
            Kernel.Profile kernel,
            Compute compute) {
        int[] ends = new int[samples.size()];
        compute.forEach((ends.length + SAMPLES_PER_TASK - 1) / SAMPLES_PER_TASK, task -> {
            InterpolatedStep step = new InterpolatedStep(tree, neighbours, kernel, Arithmetic.of(compute));
            KdTree.NeighbourQuery nearest = tree.search(1);
            for (int i = task * SAMPLES_PER_TASK; i < Math.min(ends.length, (task + 1) * SAMPLES_PER_TASK); i++) {
                double[] position = samples.start(i);
                for (Layer layer : layers) {
                    step.locate(position, layer.sharpness());
                    step.advance(layer.steps(), samples.observations().data(), samples.offset(i), position);
                }
                ends[i] = nearest.find(position);
            }
        });
        return ends;
    }

    /** Not the paper's: the means over the samples that end at the anchor. An anchor where none ends is unchanged. */
    AnchorTemplates refitted(Examples examples, TrainingSet samples, int[] ends, Compute compute) {
        List<List<Integer>> endingAt = new ArrayList<>();
        for (int anchor = 0; anchor < templates.rows(); anchor++) {
            endingAt.add(new ArrayList<>());
        }
        for (int i = 0; i < ends.length; i++) {
            endingAt.get(ends[i]).add(samples.examples()[i]);
        }
        Arithmetic arithmetic = Arithmetic.of(compute);
        int length = templates.columns();
        Matrix means = templates.slice(0, templates.rows());
        compute.forEach(templates.rows(), anchor -> {
            float[] sum = new float[length];
            for (int example : endingAt.get(anchor)) {
                arithmetic.addScaled(1, examples.signals().data(), example * length, sum, 0, length);
            }
            float energy = arithmetic.dot(sum, 0, sum, 0, length);
            if (energy > CANCELLED) {
                for (int k = 0; k < length; k++) {
                    means.set(anchor, k, (float) (sum[k] / Math.sqrt(energy)));
                }
            }
        });
        int width = parameters.names().size();
        double[] values = new double[parameters.rows() * width];
        Arrays.setAll(
                values,
                i -> endingAt.get(i / width).stream()
                        .mapToDouble(example -> examples.parameters().get(example, i % width))
                        .average()
                        .orElse(parameters.get(i / width, i % width)));
        return new AnchorTemplates(means, new Table(parameters.names(), parameters.rows(), values));
    }
}
