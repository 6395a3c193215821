package org.tpopt.train.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.core.math.Seeds;
import org.tpopt.core.unrolled.KdTree;
import org.tpopt.core.unrolled.Layer;
import org.tpopt.train.common.Adam;
import org.tpopt.train.common.FitJob;

/**
 * Unrolled training of every layer's steps and sharpness. The sharpness is trained as a logarithm, to stay positive.
 */
final class Training {
    /** How far the logarithm of a sharpness may move from its start, which keeps it finite at any learning rate. */
    private static final float LOG_RANGE = 30;

    private Training() {}

    /** Returns the trained layers, whose steps are those of {@code initial}, changed in place. */
    static List<Layer> run(List<Layer> initial, KdTree tree, TrainingSet samples, PaperSettings settings, FitJob job) {
        int batch = Math.min(settings.batch(), samples.size());
        BatchGradient gradient = new BatchGradient(
                samples,
                tree,
                job.services().profile(),
                initial.size(),
                settings.trainNeighbours(),
                batch,
                job.compute());
        List<LayerOptimiser> optimisers = initial.stream()
                .map(layer -> new LayerOptimiser(layer, tree.points().rows(), settings.learningRate()))
                .toList();
        List<Double> losses = new ArrayList<>();
        try (Progress.Task task = job.progress().start("Training", (long) settings.epochs() * samples.size())) {
            for (int epoch = 0; epoch < settings.epochs(); epoch++) {
                int[] order = Seeds.sample(
                        Seeds.stream(job.settings().seed(), "epoch", epoch), samples.size(), samples.size());
                double loss = 0;
                for (int first = 0; first < order.length; first += batch) {
                    int[] chosen = Arrays.copyOfRange(order, first, Math.min(order.length, first + batch));
                    loss += gradient.evaluate(layers(optimisers), chosen) * chosen.length / order.length;
                    job.compute()
                            .forEach(optimisers.size(), k -> optimisers.get(k).descend(gradient, k));
                    task.advance(chosen.length);
                }
                if (!Double.isFinite(loss)) {
                    throw new InputException(
                            "Training diverged in epoch " + (epoch + 1) + ". Lower paper.learning-rate or the budget.");
                }
                losses.add(loss);
            }
        }
        job.progress()
                .note(String.format(
                        Locale.ROOT,
                        "Training loss: %.4g in the first epoch, %.4g in the last.",
                        losses.get(0),
                        losses.get(losses.size() - 1)));
        return layers(optimisers);
    }

    private static List<Layer> layers(List<LayerOptimiser> optimisers) {
        return optimisers.stream().map(LayerOptimiser::layer).toList();
    }

    /** One layer and the state of its optimisers. */
    private static final class LayerOptimiser {
        private final Layer initial;
        private final double rate;
        private final Adam steps;
        private final Adam sharpness;
        private final float[] logChange = {0};
        private final boolean[] reached;

        LayerOptimiser(Layer initial, int anchors, double rate) {
            this.initial = initial;
            this.rate = rate;
            steps = Adam.standard(initial.steps().data().length);
            sharpness = Adam.standard(1);
            reached = new boolean[anchors];
        }

        Layer layer() {
            return initial.withSharpness(initial.sharpness() * Math.exp(logChange[0]));
        }

        void descend(BatchGradient gradient, int index) {
            gradient.addByStep(index, steps.begin(rate), reached);
            float[] values = initial.steps().data();
            int size = values.length / reached.length;
            for (int anchor = 0; anchor < reached.length; anchor++) {
                if (reached[anchor]) {
                    steps.update(values, anchor * size, (anchor + 1) * size);
                }
            }
            sharpness.begin(rate)[0] = (float) gradient.byLogSharpness(index);
            sharpness.update(logChange, 0, 1);
            logChange[0] = Math.max(-LOG_RANGE, Math.min(LOG_RANGE, logChange[0]));
        }
    }
}
