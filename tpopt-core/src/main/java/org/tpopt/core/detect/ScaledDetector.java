package org.tpopt.core.detect;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.math.Arithmetic;

/** Brings observations to the scale that a detector was fitted at: unit-norm signals in noise of a known level. */
public final class ScaledDetector implements Detector {
    /** Standard deviations by which a signal must exceed unit norm to count as loud; fitted signals never do. */
    private static final double LOUD = 6;
    /** However faint the noise, a signal within this of unit norm is steered well enough. */
    private static final double TOLERATED_AMPLITUDE = 1.2;
    /** A bound on the multiplications that work out a gain, and undo it in the correlation. */
    private static final int GAIN_COST = 12;

    private final Detector fitted;
    private final double noise;
    private final double gain;

    private final Arithmetic arithmetic;
    private final Workspaces<ScaledBatch> workspaces;

    private ScaledDetector(Detector fitted, double noise, Arithmetic arithmetic) {
        this.fitted = fitted;
        this.noise = noise;
        this.gain = 1;
        this.arithmetic = arithmetic;
        this.workspaces = new Workspaces<>(() -> new ScaledBatch(fitted, arithmetic));
    }

    private ScaledDetector(ScaledDetector same, double observedNoise) {
        this.fitted = same.fitted;
        this.noise = same.noise;
        this.gain = noise == 0 ? 1 : noise / observedNoise;
        this.arithmetic = same.arithmetic;
        this.workspaces = same.workspaces;
    }

    /**
     * Gives the detector for any observed noise. All share their buffers, which are megabytes, and would slow a short run.
     * With a {@code fittedNoise} of 0, each observation is scaled to unit norm and the observed noise is unused.
     */
    public static DoubleFunction<Detector> byNoise(Detector fitted, double fittedNoise, Arithmetic arithmetic) {
        // A sketch is linear and keeps white noise white, so it is enough to scale its few coordinates.
        if (fittedNoise > 0 && fitted instanceof SketchedDetector sketched) {
            ScaledDetector search = new ScaledDetector(sketched.search(), fittedNoise, arithmetic);
            return observed -> sketched.with(new ScaledDetector(search, observed));
        }
        ScaledDetector whole = new ScaledDetector(fitted, fittedNoise, arithmetic);
        return observed -> new ScaledDetector(whole, observed);
    }

    @Override
    public int length() {
        return fitted.length();
    }

    @Override
    public Cost cost() {
        return plus(fitted.cost(), noise == 0 ? normalising() : rescales() ? length() + GAIN_COST : 0);
    }

    @Override
    public Cost worstCost() {
        if (noise == 0) {
            return cost();
        }
        Cost again = plus(fitted.cost(), normalising());
        return new Cost(
                cost().innerProducts() + again.innerProducts(), cost().multiplications() + again.multiplications());
    }

    /** The multiplications that take a row's energy, and scale it. */
    private long normalising() {
        return 2L * length() + GAIN_COST;
    }

    private static Cost plus(Cost cost, long multiplications) {
        return new Cost(cost.innerProducts(), cost.multiplications() + multiplications);
    }

    private boolean rescales() {
        return noise == 0 || gain != 1;
    }

    @Override
    public Table anchors() {
        return fitted.anchors();
    }

    @Override
    public void detect(Matrix observations, Detections out) {
        Batches.requireLength("The observations", observations.rows(), observations.columns(), fitted);
        ScaledBatch workspace = workspaces.borrow();
        if (rescales()) {
            for (int row = 0; row < observations.rows(); row++) {
                workspace.add(observations, row, noise > 0 ? gain : inverseNorm(observations, row), out, false);
            }
            workspace.search(out, false);
        } else {
            fitted.detect(observations, out);
        }
        // A search is steered by measurements that assume a unit-norm signal, so a much louder one overshoots. It is
        // searched for again at unit norm. Noise alone never comes here, so thresholds hold.
        double loudCorrelation =
                noise > 0 ? Math.max(TOLERATED_AMPLITUDE, 1 + LOUD * noise) / gain : Double.POSITIVE_INFINITY;
        for (int row = 0; row < observations.rows(); row++) {
            if (out.correlations()[row] > loudCorrelation) {
                workspace.add(observations, row, 1 / amplitude(observations, row, out), out, true);
            }
        }
        workspace.search(out, true);
        workspaces.giveBack(workspace);
    }

    private double inverseNorm(Matrix observations, int row) {
        double energy = arithmetic.energy(observations.data(), row * length(), length());
        return energy == 0 ? 1 : 1 / Math.sqrt(energy);
    }

    /**
     * A loud signal's norm, in the observations' units. The first search may have found only part of it. The excess
     * energy holds all of it, but is noisier.
     */
    private double amplitude(Matrix observations, int row, Detections first) {
        int length = length();
        double expected = length * noise * noise;
        double excess = gain * gain * arithmetic.energy(observations.data(), row * length, length) - expected;
        boolean telling = excess > 1 + LOUD * noise * Math.sqrt(2 * expected + 4);
        return Math.max(first.correlations()[row], telling ? Math.sqrt(excess) / gain : 0);
    }

    /** Scaled copies of some observations, which are searched a batch at a time. */
    private static final class ScaledBatch {
        private final Detector fitted;
        private final Arithmetic arithmetic;
        private final int capacity;
        private final Matrix scaled;
        private final ReusedDetections found;
        private final int[] rows;
        private final double[] gains;
        private int count;

        ScaledBatch(Detector fitted, Arithmetic arithmetic) {
            this.fitted = fitted;
            this.arithmetic = arithmetic;
            this.capacity = Batches.rows(fitted.length());
            this.scaled = Matrix.zeros(capacity, fitted.length());
            this.found = new ReusedDetections(capacity, fitted.length());
            this.rows = new int[capacity];
            this.gains = new double[capacity];
        }

        void add(Matrix observations, int row, double factor, Detections out, boolean again) {
            int length = scaled.columns();
            Arrays.fill(scaled.data(), count * length, (count + 1) * length, 0);
            arithmetic.addScaled(
                    (float) factor, observations.data(), row * length, scaled.data(), count * length, length);
            rows[count] = row;
            gains[count++] = factor;
            if (count == capacity) {
                search(out, again);
            }
        }

        /** Searching {@code again} replaces a result only with one that correlates better, and never lowers a score. */
        void search(Detections out, boolean again) {
            if (count == 0) {
                return;
            }
            Detections part = found.like(out);
            fitted.detect(Batches.head(scaled, count), part);
            for (int i = 0; i < count; i++) {
                part.correlations()[i] = (float) (part.correlations()[i] / gains[i]);
                if (again) {
                    part.scores()[i] = Math.max(part.scores()[i], out.scores()[rows[i]]);
                }
                if (!again || part.correlations()[i] > out.correlations()[rows[i]]) {
                    Batches.copy(part, i, out, rows[i], 1);
                }
            }
            count = 0;
        }
    }
}
