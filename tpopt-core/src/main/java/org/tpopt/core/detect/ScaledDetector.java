package org.tpopt.core.detect;

import org.tpopt.api.Compute;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.math.Arithmetic;

/**
 * Brings observations to the scale that a detector was fitted at: unit-norm signals in noise of a known level.
 */
public final class ScaledDetector implements Detector {
    /** Standard deviations by which a signal must exceed unit norm to count as loud; fitted signals never do. */
    private static final double LOUD = 6;
    /** However faint the noise, a signal within this of unit norm is steered well enough. */
    private static final double TOLERATED_AMPLITUDE = 1.2;

    private final Detector fitted;
    private final double noise;
    private final double gain;
    private final double loud;
    private final Arithmetic arithmetic;

    /** With a {@code fittedNoise} of 0, each observation is scaled to unit norm and {@code observedNoise} is unused. */
    public ScaledDetector(Detector fitted, double fittedNoise, double observedNoise, Compute compute) {
        this.fitted = fitted;
        this.noise = fittedNoise;
        this.gain = fittedNoise == 0 ? 1 : fittedNoise / observedNoise;
        this.loud = Math.max(TOLERATED_AMPLITUDE, 1 + LOUD * fittedNoise);
        this.arithmetic = Arithmetic.of(compute);
    }

    @Override
    public int length() {
        return fitted.length();
    }

    @Override
    public Cost cost() {
        return fitted.cost();
    }

    @Override
    public Table anchors() {
        return fitted.anchors();
    }

    @Override
    public void detect(Matrix observations, Detections out) {
        Batches.requireLength("The observations", observations.rows(), observations.columns(), fitted);
        int rows = observations.rows();
        int length = length();
        double[] gains = new double[rows];
        Matrix scaled = noise > 0 && gain == 1 ? observations : Matrix.zeros(rows, length);
        for (int row = 0; row < rows; row++) {
            gains[row] = noise > 0 ? gain : inverseNorm(observations, row);
            if (noise == 0 || gain != 1) {
                scale(observations, row, gains[row], scaled, row);
            }
        }
        fitted.detect(scaled, out);
        for (int row = 0; row < rows; row++) {
            if (noise > 0 && out.correlations()[row] > loud) {
                searchAgain(scaled, row, out);
            }
            out.correlations()[row] = (float) (out.correlations()[row] / gains[row]);
        }
    }

    /**
     * A search is steered by measurements that assume a unit-norm signal, so a much louder one overshoots. It is
     * searched for again at unit norm. Noise alone never comes here, so thresholds hold.
     */
    private void searchAgain(Matrix scaled, int row, Detections out) {
        int length = length();
        // The first search may have found only part of the signal. The excess energy holds all of it, but is noisier.
        double amplitude = out.correlations()[row];
        double excess = energy(scaled, row) - length * noise * noise;
        if (excess > 1 + LOUD * noise * Math.sqrt(2 * length * noise * noise + 4)) {
            amplitude = Math.max(amplitude, Math.sqrt(excess));
        }
        Matrix quieter = Matrix.zeros(1, length);
        scale(scaled, row, 1 / amplitude, quieter, 0);
        Detections again = out.recovered().isPresent() ? Detections.withRecovered(1, length) : Detections.of(1);
        fitted.detect(quieter, again);
        again.correlations()[0] *= (float) amplitude;
        again.scores()[0] = Math.max(again.scores()[0], out.scores()[row]);
        if (again.correlations()[0] > out.correlations()[row]) {
            Batches.copy(again, 0, out, row, 1);
        }
    }

    /** The sum of a row's squares, in double precision, which neither strain nor raw counts can exceed. */
    static double energy(Matrix rows, int row) {
        float[] data = rows.data();
        double sum = 0;
        for (int i = row * rows.columns(); i < (row + 1) * rows.columns(); i++) {
            sum += (double) data[i] * data[i];
        }
        return sum;
    }

    private static double inverseNorm(Matrix rows, int row) {
        double energy = energy(rows, row);
        return energy == 0 ? 1 : 1 / Math.sqrt(energy);
    }

    /** Writes into a row that holds zeros. */
    private void scale(Matrix from, int fromRow, double factor, Matrix to, int toRow) {
        arithmetic.addScaled((float) factor, from.data(), fromRow * length(), to.data(), toRow * length(), length());
    }
}
