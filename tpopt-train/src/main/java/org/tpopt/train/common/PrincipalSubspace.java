package org.tpopt.train.common;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Eigenpairs;
import org.tpopt.core.math.RangeFinder;
import org.tpopt.core.math.Seeds;

/**
 * The few orthonormal directions that hold nearly all of a family's energy. White noise stays white in them, so that
 * training there is exact and far cheaper.
 *
 * @param basis r x D, orthonormal rows, the strongest first
 * @param energies the mean square of the signals along each row of the basis
 */
public record PrincipalSubspace(Matrix basis, double[] energies) {
    /** Random directions beyond those wanted. More find the last ones better, and take longer. */
    private static final int OVERSAMPLING = 16;
    /** The signals that are looked at. More catch rarer directions, and take longer. */
    private static final int MAX_SAMPLE = 6000;
    /** Below this share of the largest energy, a direction is float32 rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    /** The least subspace that leaves out at most {@code loss} of the energy, or else that of {@code maxRank} rows. */
    public static PrincipalSubspace holding(Matrix signals, double loss, int maxRank, long seed, Compute compute) {
        Matrix sample = signals.select(Seeds.sample(Seeds.stream(seed, "span", 0), signals.rows(), MAX_SAMPLE));
        double total = 0;
        for (float value : sample.data()) {
            total += (double) value * value / sample.rows();
        }
        int limit = Math.min(maxRank, Math.min(sample.rows(), sample.columns()));
        for (int rank = Math.min(limit, 96); ; rank = Math.min(limit, 3 * rank)) {
            PrincipalSubspace subspace = leading(sample, rank, seed, compute);
            double held = 0;
            for (int i = 0; i < subspace.rank(); i++) {
                held += subspace.energies[i];
                if (held >= (1 - loss) * total) {
                    return subspace.truncate(i + 1);
                }
            }
            if (rank == limit || subspace.rank() < rank) {
                return subspace;
            }
        }
    }

    /**
     * The leading right singular vectors of the uncentred signals, by a randomised range finder with one power
     * iteration; fewer than {@code rank} if the signals span fewer.
     */
    public static PrincipalSubspace leading(Matrix signals, int rank, long seed, Compute compute) {
        if (rank + OVERSAMPLING >= signals.columns()) {
            return eigenvectors(signals.transpose(), compute).truncate(rank);
        }
        Matrix mixtures = Matrix.zeros(rank + OVERSAMPLING, signals.rows());
        Seeds.addNoise(Seeds.stream(seed, "range", 0), 1, mixtures.data(), 0, mixtures.data().length);
        Matrix start =
                RangeFinder.orthonormalise(compute.multiply(mixtures, signals).transpose());
        Matrix range =
                new RangeFinder(signals, false, compute).iterate(start, 1).transpose();
        PrincipalSubspace rotation = eigenvectors(compute.multiplyTransposed(range, signals), compute)
                .truncate(rank);
        return new PrincipalSubspace(compute.multiply(rotation.basis, range), rotation.energies);
    }

    /** The eigenvectors of C C' / N, where C has a column for each of N signals. */
    private static PrincipalSubspace eigenvectors(Matrix columns, Compute compute) {
        Matrix moments = compute.multiplyTransposed(columns, columns);
        int size = moments.rows();
        DMatrixRMaj symmetric = new DMatrixRMaj(size, size);
        Arrays.setAll(symmetric.data, i -> moments.data()[i] / (double) columns.columns());
        Eigenpairs eigenpairs = Eigenpairs.of(symmetric, NEGLIGIBLE);
        Matrix basis = Matrix.zeros(eigenpairs.rank(), size);
        for (int row = 0; row < basis.rows(); row++) {
            for (int column = 0; column < size; column++) {
                basis.set(row, column, (float) eigenpairs.vectors()[row][column]);
            }
        }
        return new PrincipalSubspace(basis, eigenpairs.values());
    }

    public int rank() {
        return basis.rows();
    }

    /** The strongest {@code rank} directions, or all if there are fewer. */
    private PrincipalSubspace truncate(int rank) {
        int kept = Math.min(rank, rank());
        return new PrincipalSubspace(basis.slice(0, kept), Arrays.copyOf(energies, kept));
    }

    /** The coordinates (N x r) of signals (N x D). */
    public Matrix project(Matrix signals, Compute compute) {
        return compute.multiplyTransposed(signals, basis);
    }
}
