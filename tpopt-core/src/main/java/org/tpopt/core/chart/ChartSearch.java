package org.tpopt.core.chart;

import java.util.Arrays;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.detect.Workspaces;
import org.tpopt.core.math.Arithmetic;

/**
 * The default method's search, in the space of the atlas's basis. It measures an observation along a chart's
 * directions, moves to the closest of the chart's points, and repeats in that point's chart; {@link Posterior} reads
 * out the last. A batch goes down the tree together, so that the observations that share a chart share one pass over
 * its tables, as a matrix product.
 */
final class ChartSearch implements Detector {
    /** Observations whose closenesses are held at a time: two tiles of the SIMD matrix product. */
    private static final int GROUP = 12;

    private final Atlas atlas;
    private final Arithmetic arithmetic;
    private final PackedChart root;
    private final Workspaces<BatchSearch> workspaces = new Workspaces<>(BatchSearch::new);

    ChartSearch(Atlas atlas, Arithmetic arithmetic) {
        this.atlas = atlas;
        this.arithmetic = arithmetic;
        root = PackedChart.root(atlas, arithmetic);
    }

    @Override
    public int length() {
        return atlas.basis().columns();
    }

    @Override
    public Cost cost() {
        return new Cost(
                atlas.root().mostMeasurements(),
                atlas.root().mostMultiplications(length()) + (atlas.score() == Score.SKETCH_LIKELIHOOD ? length() : 0));
    }

    @Override
    public Table anchors() {
        return atlas.anchors();
    }

    @Override
    public void detect(Matrix observations, Detections out) {
        Batches.requireLength("The observations", observations.rows(), observations.columns(), this);
        BatchSearch workspace = workspaces.borrow();
        for (int first = 0; first < observations.rows(); first += workspace.capacity) {
            workspace.search(
                    observations.data(), first, Math.min(workspace.capacity, observations.rows() - first), out);
        }
        workspaces.giveBack(workspace);
    }

    /** One thread's search of a batch. A <em>member</em> is an observation's number within the batch. */
    private final class BatchSearch {
        private final int length = length();
        private final int capacity = Batches.rows(length);
        private final int stride = atlas.root().mostMeasurements();
        private final int mostPoints = atlas.root().mostPoints();
        private final Posterior posterior = new Posterior(atlas, GROUP, arithmetic);

        /** Each member's measurements so far, {@link #stride} apart. */
        private final float[] measurements = new float[capacity * stride];
        /** The members that have reached each chart form a linked list: this holds the one after each, or -1. */
        private final int[] following = new int[capacity];
        /** For each depth, the first member to have chosen each way onward, or -1. */
        private final int[][] firstOnward = new int[Chart.MAX_DEPTH][mostPoints];

        private final int[] members = new int[GROUP];
        private final float[] closeness = new float[GROUP * mostPoints];
        private final int[] inputStarts = new int[GROUP];
        private final int[] outputStarts = new int[GROUP];

        void search(float[] x, int first, int count, Detections out) {
            Arrays.fill(measurements, 0, count * stride, 0);
            for (int member = 0; member < count; member++) {
                following[member] = member + 1 < count ? member + 1 : -1;
            }
            visit(root, 0, 0, x, first, out);
        }

        /** Takes the list of members that starts at {@code head} through a chart and all after it. */
        private void visit(PackedChart packed, int depth, int head, float[] x, int first, Detections out) {
            int[] onward = firstOnward[depth];
            Arrays.fill(onward, 0, packed.next.length, -1);
            for (int member = head; member >= 0; ) {
                int count = 0;
                for (; member >= 0 && count < GROUP; member = following[member]) {
                    members[count++] = member;
                }
                measure(packed, count, x, first);
                compare(packed, count);
                if (packed.next.length == 0) {
                    readOut(packed, count, x, first, out);
                } else {
                    move(packed, count, onward);
                }
            }
            for (int way = 0; way < packed.next.length; way++) {
                if (onward[way] >= 0) {
                    visit(packed.next[way], depth + 1, onward[way], x, first, out);
                }
            }
        }

        private void measure(PackedChart packed, int count, float[] x, int first) {
            for (int i = 0; i < count; i++) {
                inputStarts[i] = (first + members[i]) * length;
                outputStarts[i] = members[i] * stride + packed.measuredBefore();
            }
            packed.measure(x, inputStarts, count, measurements, outputStarts);
        }

        private void compare(PackedChart packed, int count) {
            for (int i = 0; i < count; i++) {
                inputStarts[i] = members[i] * stride;
                outputStarts[i] = i * mostPoints;
            }
            packed.compare(measurements, inputStarts, count, closeness, outputStarts);
        }

        private void move(PackedChart packed, int count, int[] onward) {
            for (int i = 0; i < count; i++) {
                int way = arithmetic.argmax(closeness, i * mostPoints, packed.next.length);
                following[members[i]] = onward[way];
                onward[way] = members[i];
            }
        }

        private void readOut(PackedChart last, int count, float[] x, int first, Detections out) {
            posterior.weigh(last, closeness, outputStarts, count);
            for (int i = 0; i < count; i++) {
                posterior.write(last, i, measurements, members[i] * stride, x, first + members[i], out);
            }
        }
    }
}
