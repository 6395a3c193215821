package org.tpopt.train.chart;

import java.util.Arrays;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;

/** Keeps the directions on a path orthonormal. */
final class Orthonormal {
    /** A direction of which less than this share is new is rounding error. */
    private static final double DEGENERATE = 1e-3;

    private Orthonormal() {}

    /**
     * Makes {@code rows} orthonormal, also to the orthonormal rows of {@code earlier}, by Gram-Schmidt. A row that adds
     * nothing new gives way to the first axis that does.
     */
    static Matrix after(Matrix earlier, Matrix rows, Arithmetic arithmetic) {
        int rank = rows.columns();
        Matrix all = stack(earlier, rows);
        int axis = 0;
        for (int row = earlier.rows(); row < all.rows(); row++) {
            while (!orthonormalise(all, row, arithmetic)) {
                Arrays.fill(all.data(), row * rank, (row + 1) * rank, 0);
                all.set(row, axis++, 1);
            }
        }
        return all.slice(earlier.rows(), all.rows());
    }

    /** Removes from a vector, in place, its parts along the first {@code count} of some orthonormal rows. */
    static void remove(Matrix rows, int count, float[] vector, int at, Arithmetic arithmetic) {
        int rank = rows.columns();
        for (int row = 0; row < count; row++) {
            float overlap = arithmetic.dot(vector, at, rows.data(), row * rank, rank);
            arithmetic.addScaled(-overlap, rows.data(), row * rank, vector, at, rank);
        }
    }

    /** The rows of {@code top}, then those of {@code bottom}. */
    static Matrix stack(Matrix top, Matrix bottom) {
        int columns = top.columns();
        Matrix both = Matrix.zeros(top.rows() + bottom.rows(), columns);
        System.arraycopy(top.data(), 0, both.data(), 0, top.rows() * columns);
        System.arraycopy(bottom.data(), 0, both.data(), top.rows() * columns, bottom.rows() * columns);
        return both;
    }

    private static boolean orthonormalise(Matrix all, int row, Arithmetic arithmetic) {
        int rank = all.columns();
        float[] data = all.data();
        int at = row * rank;
        double before = Math.sqrt(arithmetic.dot(data, at, data, at, rank));
        // One pass leaves rounding error along the earlier rows, which a second removes.
        remove(all, row, data, at, arithmetic);
        remove(all, row, data, at, arithmetic);
        double norm = Math.sqrt(arithmetic.dot(data, at, data, at, rank));
        if (!(norm > DEGENERATE * before)) {
            return false;
        }
        for (int i = at; i < at + rank; i++) {
            data[i] = (float) (data[i] / norm);
        }
        return true;
    }
}
