package org.tpopt.core.math;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;

/**
 * The randomised range finder: subspace iteration, Q = orth(X'X Q), which turns w random columns toward the w leading
 * right singular vectors of the signals X (N x D). The caller then solves a w x w eigenproblem in Q.
 */
public final class RangeFinder {
    private final UnaryOperator<Matrix> scatter;

    /** {@code formScatter} computes X'X once, which suits short signals; otherwise each pass reads X twice. */
    public RangeFinder(Matrix signals, boolean formScatter, Compute compute) {
        Matrix transposed = signals.transpose();
        // The small factor always comes second, since that is the one that is packed.
        if (formScatter) {
            Matrix product = compute.multiplyTransposed(transposed, transposed);
            scatter = columns -> compute.multiply(product, columns);
        } else {
            scatter = columns -> compute.multiply(transposed, compute.multiply(signals, columns));
        }
    }

    /** X'X times some columns (D x w). */
    public Matrix scatter(Matrix columns) {
        return scatter.apply(columns);
    }

    /** Q (D x w) after some passes from the random columns {@code start}, of which there are at most D. */
    public Matrix iterate(Matrix start, int passes) {
        Matrix range = start;
        for (int pass = 0; pass < passes; pass++) {
            range = orthonormalise(scatter(range));
        }
        return range;
    }

    /** The Q of a Householder QR decomposition (D x w), which is orthonormal even if the columns are dependent. */
    public static Matrix orthonormalise(Matrix columns) {
        DMatrixRMaj copy = new DMatrixRMaj(columns.rows(), columns.columns());
        Arrays.setAll(copy.data, i -> columns.data()[i]);
        var qr = DecompositionFactory_DDRM.qr(copy.numRows, copy.numCols);
        // A dependent column makes it return false, and still leaves an orthonormal Q.
        qr.decompose(copy);
        double[] q = qr.getQ(null, true).data;
        Matrix result = Matrix.zeros(columns.rows(), columns.columns());
        for (int i = 0; i < result.data().length; i++) {
            result.data()[i] = (float) q[i];
        }
        return result;
    }
}
