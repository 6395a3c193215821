package org.tpopt.core.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The positive eigenvalues of a small symmetric matrix, largest first.
 *
 * @param vectors a unit eigenvector for each value
 */
public record Eigenpairs(double[] values, double[][] vectors) {
    /** Keeps the eigenvalues above {@code negligible} times the largest. */
    public static Eigenpairs of(DMatrixRMaj symmetric, double negligible) {
        int size = symmetric.numRows;
        if (size == 0 || CommonOps_DDRM.elementMaxAbs(symmetric) == 0) {
            return new Eigenpairs(new double[0], new double[0][]);
        }
        var decomposition = DecompositionFactory_DDRM.eig(size, true, true);
        if (!decomposition.decompose(symmetric.copy())) {
            throw new IllegalStateException("An eigendecomposition of size " + size + " did not converge");
        }
        double[] all = new double[size];
        Arrays.setAll(all, i -> decomposition.getEigenvalue(i).real);
        double floor = Math.max(0, negligible * Arrays.stream(all).max().orElse(0));
        int[] order = IntStream.range(0, size)
                .filter(i -> all[i] > floor)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -all[i]))
                .mapToInt(i -> i)
                .toArray();
        return new Eigenpairs(
                Arrays.stream(order).mapToDouble(i -> all[i]).toArray(),
                Arrays.stream(order)
                        .mapToObj(i -> decomposition.getEigenVector(i).data)
                        .toArray(double[][]::new));
    }

    public int rank() {
        return values.length;
    }
}
