package org.tpopt.api;

import java.util.OptionalDouble;

/**
 * Noiseless members of a signal family.
 *
 * @param origin where they came from, for messages and provenance
 * @param signals N x D, one signal a row, at any scale
 * @param parameters N rows of physical parameters; it may have no columns
 * @param sampleRate samples a second, where the signals have a clock
 */
public record Examples(String origin, Matrix signals, Table parameters, OptionalDouble sampleRate) {
    public Examples {
        if (parameters.rows() != signals.rows()) {
            throw new InputException(origin + " has " + signals.rows() + " signals but " + parameters.rows()
                    + " rows of parameters. Give one row of parameters for each signal.");
        }
    }

    /** Signals with no parameters and no clock. */
    public static Examples of(Matrix signals) {
        return new Examples("the examples", signals, Table.empty(signals.rows()), OptionalDouble.empty());
    }

    /** A copy of the given examples, in the given order. */
    public Examples select(int[] indices) {
        return new Examples(origin, signals.select(indices), parameters.select(indices), sampleRate);
    }

    /**
     * A copy in which every signal has unit norm.
     *
     * @throws InputException if a signal is all zero or not finite
     */
    public Examples normalised() {
        int length = signals.columns();
        Matrix unit = Matrix.zeros(signals.rows(), length);
        float[] from = signals.data();
        float[] to = unit.data();
        for (int row = 0; row < signals.rows(); row++) {
            double energy = 0;
            for (int i = row * length; i < (row + 1) * length; i++) {
                if (!Float.isFinite(from[i])) {
                    throw new InputException(origin + ": row " + row + ", sample " + (i - row * length) + " is "
                            + from[i] + " (counting from 0). Remove or repair that signal.");
                }
                energy += (double) from[i] * from[i];
            }
            if (energy == 0) {
                throw new InputException(origin + ": row " + row
                        + " (counting from 0) is all zero, so it cannot be scaled to unit norm. Remove it.");
            }
            double scale = 1 / Math.sqrt(energy);
            for (int i = row * length; i < (row + 1) * length; i++) {
                to[i] = (float) (from[i] * scale);
            }
        }
        return new Examples(origin, unit, parameters, sampleRate);
    }
}
