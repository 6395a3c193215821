package org.tpopt.train.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.unrolled.InterpolatedStep;
import org.tpopt.core.unrolled.Layer;

/**
 * Chooses each layer's smoothing and step size in turn, from a grid of both, as if that layer were the last (the
 * paper's section 6.1). A layer's W is its step size times the smoothed Jacobian (equations 14 and 17).
 *
 * <p>The paper gives no grid. Ours has round sizes: a finer one starts closer, and takes longer.
 */
final class GreedySearch {
    private static final int MAX_SAMPLES = 10_000;
    private static final int SAMPLES_PER_TASK = 500;
    private static final int MAX_LEVELS = 8;
    /** The step sizes are 2^(n/4), for n from the first of these to the second. */
    private static final int LEAST_STEP = -64;

    private static final int GREATEST_STEP = 16;

    private final EmbeddedAnchors anchors;
    private final TrainingSet samples;
    private final Kernel.Profile kernel;
    private final int neighbours;
    private final Compute compute;
    private final double sharpness;
    private final double[][] positions;

    private GreedySearch(
            EmbeddedAnchors anchors, TrainingSet samples, Kernel.Profile kernel, int neighbours, Compute compute) {
        this.anchors = anchors;
        this.samples = samples;
        this.kernel = kernel;
        this.neighbours = neighbours;
        this.compute = compute;
        // At this sharpness the weighted mean of a grid cell's corners moves with a point at the cell's centre.
        sharpness = 2 / (anchors.spacing() * anchors.spacing());
        positions = new double[Math.min(MAX_SAMPLES, samples.size())][];
        Arrays.setAll(positions, samples::start);
    }

    /** The untrained layers. No layer is smoother than the one before it. */
    static List<Layer> layers(
            Matrix jacobians,
            EmbeddedAnchors anchors,
            TrainingSet samples,
            Kernel.Profile kernel,
            PaperSettings settings,
            Compute compute) {
        GreedySearch search = new GreedySearch(anchors, samples, kernel, settings.testNeighbours(), compute);
        List<SmoothingLevel> levels = new ArrayList<>();
        for (double width : settings.smoothing() ? widths(anchors) : new double[] {0}) {
            levels.add(new SmoothingLevel(
                    width, Jacobians.smooth(jacobians, anchors.coordinates(), width, kernel, compute)));
        }
        List<Layer> layers = new ArrayList<>();
        while (layers.size() < settings.layers()) {
            Layer layer = search.next(levels);
            levels.removeIf(level -> level.width > layer.smoothing());
            layers.add(layer);
        }
        return layers;
    }

    /** The levels of smoothing that are held at once. */
    static int levels(PaperSettings settings) {
        return settings.smoothing() ? MAX_LEVELS + 1 : 1;
    }

    /** No smoothing, then widths in even ratios from the anchors' spacing to half their diameter. */
    private static double[] widths(EmbeddedAnchors anchors) {
        double ratio = Math.max(1, anchors.diameter() / 2 / anchors.spacing());
        double[] widths = new double[MAX_LEVELS + 1];
        Arrays.setAll(widths, i -> i == 0 ? 0 : anchors.spacing() * Math.pow(ratio, (i - 1.0) / (MAX_LEVELS - 1)));
        return widths;
    }

    private record SmoothingLevel(double width, Matrix jacobians) {}

    private Layer next(List<SmoothingLevel> levels) {
        double[][] unmoved = advance(Matrix.zeros(anchors.count() * positions[0].length, 0));
        SmoothingLevel best = levels.get(0);
        double bestStep = 0;
        double bestChange = Double.POSITIVE_INFINITY;
        for (SmoothingLevel level : levels) {
            // A step of size a changes the loss by a^2 x curvature - 2a x descent.
            double[][] moved = advance(level.jacobians);
            double descent = 0;
            double curvature = 0;
            for (int i = 0; i < positions.length; i++) {
                for (int k = 0; k < positions[i].length; k++) {
                    double move = moved[i][k] - unmoved[i][k];
                    descent += move * (samples.target(i, k) - unmoved[i][k]);
                    curvature += move * move;
                }
            }
            for (int n = LEAST_STEP; n <= GREATEST_STEP; n++) {
                double step = Math.pow(2, n / 4.0);
                double change = step * (step * curvature - 2 * descent);
                if (change < bestChange) {
                    best = level;
                    bestStep = step;
                    bestChange = change;
                }
            }
        }
        Matrix steps = best.jacobians.slice(0, best.jacobians.rows());
        for (int i = 0; i < steps.data().length; i++) {
            steps.data()[i] *= (float) bestStep;
        }
        System.arraycopy(advance(steps), 0, positions, 0, positions.length);
        return new Layer(steps, sharpness, bestStep, best.width);
    }

    /** Where the given steps would take each sample. Steps of no columns only interpolate the anchors. */
    private double[][] advance(Matrix steps) {
        double[][] next = new double[positions.length][positions[0].length];
        compute.forEach((positions.length + SAMPLES_PER_TASK - 1) / SAMPLES_PER_TASK, task -> {
            InterpolatedStep step = new InterpolatedStep(anchors.tree(), neighbours, kernel, Arithmetic.of(compute));
            for (int i = task * SAMPLES_PER_TASK; i < Math.min(positions.length, (task + 1) * SAMPLES_PER_TASK); i++) {
                step.locate(positions[i], sharpness);
                step.advance(steps, samples.observations().data(), samples.offset(i), next[i]);
            }
        });
        return next;
    }
}
