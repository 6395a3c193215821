package org.tpopt.testkit;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.tpopt.api.Matrix;

/** Small matrices whose geometry is known. */
final class KnownMatrices {
    private KnownMatrices() {}

    /** Values drawn evenly from -1 to 1. */
    static Matrix uniform(int rows, int columns, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Matrix matrix = Matrix.zeros(rows, columns);
        for (int i = 0; i < rows * columns; i++) {
            matrix.data()[i] = (float) random.nextDouble(-1, 1);
        }
        return matrix;
    }

    /** The same points, at the same distances, in a flat piece of a larger space that misses the origin. */
    static Matrix lift(Matrix points, int length) {
        Matrix signals = Matrix.zeros(points.rows(), length);
        for (int row = 0; row < points.rows(); row++) {
            for (int i = 0; i < length; i++) {
                double value = 0.25;
                for (int k = 0; k < points.columns(); k++) {
                    value +=
                            points.get(row, k) * Math.sqrt(2.0 / length) * Math.cos(2 * Math.PI * (k + 1) * i / length);
                }
                signals.set(row, i, (float) value);
            }
        }
        return signals;
    }

    static Matrix scaled(Matrix matrix, float factor) {
        float[] values = values(matrix);
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
        return Matrix.wrap(matrix.rows(), matrix.columns(), values);
    }

    /** A copy of the elements, without any spare storage. */
    static float[] values(Matrix matrix) {
        return Arrays.copyOf(matrix.data(), matrix.rows() * matrix.columns());
    }

    static double distance(Matrix points, int a, int b) {
        double sum = 0;
        for (int k = 0; k < points.columns(); k++) {
            double difference = (double) points.get(a, k) - points.get(b, k);
            sum += difference * difference;
        }
        return Math.sqrt(sum);
    }
}
