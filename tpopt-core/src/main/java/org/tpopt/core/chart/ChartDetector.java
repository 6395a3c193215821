package org.tpopt.core.chart;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.StorableDetector;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Octets;

/**
 * The default detector. It measures the observation along a chart's directions, moves to the closest of the chart's
 * points, and repeats in that point's chart. The directions on a path are orthonormal, so the noise in the
 * measurements y is white, and the likelihood ratio of a signal with measurements p is {@code exp((p . y - |p|^2 / 2) /
 * variance)}, however the path was chosen. The score sums that over the last chart's points, and the recovered signal
 * is their mean, weighted by it. A small term for signals unlike any point keeps the rare ones from being missed.
 */
public final class ChartDetector implements StorableDetector {
    public static final String KIND = "charts";

    /** Observations sketched at a time. */
    private static final int BLOCK = 6;
    /** Points less likely than this, beside the likeliest, are left out of the recovered signal. */
    private static final float NEGLIGIBLE = 0.02f;

    private final Atlas atlas;
    private final @Nullable Sketch sketch;
    private final int sketchEnd;
    private final int length;
    private final int width;
    private final Step root;
    private final int mostMeasurements;
    private final int mostPoints;
    private final Arithmetic arithmetic;
    private final Octets octets;

    public ChartDetector(Atlas atlas, Compute compute) {
        this.atlas = atlas;
        sketch = atlas.sketch().orElse(null);
        sketchEnd = sketch == null ? 0 : sketch.end();
        length = atlas.length();
        width = atlas.basis().columns();
        arithmetic = Arithmetic.of(compute);
        octets = Octets.of(compute);
        root = new Step(
                atlas.root(),
                Arithmetic.plain().pack(atlas.basis().transpose()),
                width,
                sketch != null,
                atlas.variance());
        mostMeasurements = atlas.root().mostMeasurements();
        mostPoints = root.mostPoints();
    }

    public static ChartDetector load(ModelData data, Compute compute) {
        return new ChartDetector(Atlas.load(data), compute);
    }

    @Override
    public ModelData store() {
        return atlas.store();
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public Cost cost() {
        return atlas.cost();
    }

    @Override
    public Table anchors() {
        return atlas.anchors();
    }

    @Override
    public void detect(Matrix observations, Detections out) {
        if (observations.columns() != length()) {
            throw new IllegalArgumentException("Expected rows of " + length() + " samples, not a " + observations);
        }
        Search search = new Search(out);
        if (sketch == null) {
            for (int row = 0; row < observations.rows(); row++) {
                search.run(observations.data(), row * width, row);
            }
            return;
        }
        float[] coordinates = new float[BLOCK * width];
        for (int first = 0; first < observations.rows(); first += BLOCK) {
            int rows = Math.min(BLOCK, observations.rows() - first);
            sketch.project(observations, first, rows, coordinates, octets);
            for (int i = 0; i < rows; i++) {
                search.run(coordinates, i * width, first + i);
                if (!sketch.skipsOnlyFinite(observations, first + i, sketchEnd, arithmetic)) {
                    out.scores()[first + i] = Float.NaN;
                }
            }
        }
    }

    /** The working memory of one thread's searches. */
    private final class Search {
        private final Detections out;
        private final @Nullable Matrix recovered;
        /** A 1, then the measurements so far, then room for padding. */
        private final float[] measurements = new float[1 + mostMeasurements + Octets.SIZE];

        private final float[] closeness = new float[mostPoints];
        /** The recovered signal's components along the measured directions, not yet of unit norm. */
        private final float[] mean = new float[mostMeasurements];

        private final Step[] path = new Step[Chart.MAX_DEPTH];

        Search(Detections out) {
            this.out = out;
            this.recovered = out.recovered().orElse(null);
        }

        void run(float[] x, int at, int row) {
            measurements[0] = 1;
            Step step = root;
            int depth = 0;
            while (true) {
                path[depth++] = step;
                measure(step, x, at);
                if (step.next.length == 0) {
                    break;
                }
                octets.combine(step.closeness, 1 + step.measured, step.count, measurements, 0, closeness, 0);
                step = step.next[arithmetic.argmax(closeness, 0, step.next.length)];
            }
            float norm = readOut(step, row);
            if (recovered != null) {
                recover(depth, norm, recovered.data(), row * length());
            }
        }

        private void measure(Step step, float[] x, int at) {
            int to = 1 + step.measured - step.width;
            if (sketch != null) {
                octets.combine(step.directions, width, Octets.roundUp(step.width), x, at, measurements, to);
            } else {
                for (int i = 0; i < step.width; i++) {
                    measurements[to + i] = arithmetic.dot(step.directions, i * width, x, at, width);
                }
            }
        }

        /** Writes the row's results, and returns the norm of {@link #mean}. */
        private float readOut(Step last, int row) {
            int measured = last.measured;
            octets.combine(last.closeness, 1 + measured, last.count, measurements, 0, closeness, 0);
            int best = Math.min(arithmetic.argmax(closeness, 0, last.count), last.anchors.length - 1);
            float peak = closeness[best];
            float total = arithmetic.exponentiate(closeness, 0, last.count, peak);

            Arrays.fill(mean, 0, measured, 0);
            for (int point = 0; point < last.anchors.length; point++) {
                if (closeness[point] > NEGLIGIBLE) {
                    arithmetic.addScaled(closeness[point], last.points, point * measured, mean, 0, measured);
                }
            }
            float norm = (float) Math.sqrt(arithmetic.dot(mean, 0, mean, 0, measured));
            if (norm == 0) {
                // The likely signals cancel, and any measured direction is as good a guess as another.
                mean[0] = 1;
                norm = 1;
            }
            float correlation = arithmetic.dot(mean, 0, measurements, 1, measured) / norm;
            out.scores()[row] = atlas.scoresLikelihood() ? withStrays(last, peak, total) : correlation;
            out.correlations()[row] = correlation;
            out.anchors()[row] = last.anchors[best];
            return norm;
        }

        /** The logarithm of exp(peak) x total plus the strays' likelihood ratio. */
        private float withStrays(Step last, float peak, float total) {
            float stray =
                    last.strayOffset + last.strayGain * arithmetic.dot(measurements, 1, measurements, 1, last.measured);
            return (float)
                    (peak > stray
                            ? peak + Math.log(total + Math.exp(stray - peak))
                            : stray + Math.log1p(total * Math.exp(peak - stray)));
        }

        private void recover(int depth, float norm, float[] signals, int at) {
            float[] sum = new float[width];
            for (int level = 0; level < depth; level++) {
                Step step = path[level];
                int stride = Octets.roundUp(step.width);
                for (int i = 0; i < step.width; i++) {
                    float component = mean[step.measured - step.width + i] / norm;
                    if (sketch == null) {
                        arithmetic.addScaled(component, step.directions, i * width, sum, 0, width);
                    } else {
                        for (int j = 0; j < width; j++) {
                            sum[j] += component * step.directions[j * stride + i];
                        }
                    }
                }
            }
            if (sketch == null) {
                System.arraycopy(sum, 0, signals, at, width);
            } else {
                sketch.expand(sum, signals, at);
            }
        }
    }
}
