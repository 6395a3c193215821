package org.tpopt.embedding;

import org.tpopt.api.Matrix;

/**
 * Signals less their mean, in a unit at which their squares neither overflow nor underflow in float32.
 *
 * @param unit the power of two that turns a length here back into the signals' own units
 */
record Centred(Matrix signals, float unit) {
    /** Signals whose peak is within 2 to this power of 1 are left unscaled. Any value far from overflow would do. */
    private static final int SAFE_EXPONENT = 10;

    static Centred of(Matrix signals) {
        int count = signals.rows();
        int length = signals.columns();
        float[] from = signals.data();
        double[] sums = new double[length];
        for (int row = 0; row < count; row++) {
            for (int j = 0; j < length; j++) {
                sums[j] += from[row * length + j];
            }
        }
        float[] mean = new float[length];
        for (int j = 0; j < length; j++) {
            mean[j] = (float) (sums[j] / count);
        }
        Matrix centred = Matrix.zeros(count, length);
        float[] to = centred.data();
        // Each row passes through an array of its own, because the JIT vectorises only loops with equal offsets.
        float[] line = new float[length];
        float[] largest = new float[length];
        for (int row = 0; row < count; row++) {
            System.arraycopy(from, row * length, line, 0, length);
            for (int j = 0; j < length; j++) {
                line[j] -= mean[j];
                largest[j] = Math.max(largest[j], Math.abs(line[j]));
            }
            System.arraycopy(line, 0, to, row * length, length);
        }
        float peak = 0;
        for (float value : largest) {
            peak = Math.max(peak, value);
        }
        if (peak == 0 || Math.abs(Math.getExponent(peak)) <= SAFE_EXPONENT) {
            return new Centred(centred, 1);
        }
        float unit = Math.scalb(1f, Math.getExponent(peak));
        for (int i = 0; i < to.length; i++) {
            to[i] /= unit;
        }
        return new Centred(centred, unit);
    }
}
