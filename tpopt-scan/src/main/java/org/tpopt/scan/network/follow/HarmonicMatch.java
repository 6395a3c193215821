package org.tpopt.scan.network.follow;

import java.util.Arrays;
import org.tpopt.scan.dsp.Cholesky;

/**
 * What some instruments' data say of a template's harmonics. The signal in each is taken to be z (h_0 + sum r_j h_j), where z is
 * the SNR of the dominant harmonic h_0 there, the others h_j are made orthogonal to that, and all instruments share the
 * ratios r. With the SNRs u_j of those others and their inner products G, let
 *
 * <pre>U = sum(z* u),   M = I + sum(|z|^2 G) / 2</pre>
 *
 * over the instruments. The ratios' prior is exp(-|r|^2), and the sum over it multiplies the likelihood ratio by
 *
 * <pre>exp(U' M^-1 U / 4) / det M</pre>
 *
 * That has the mean 1 in noise, and is near 1 for a template whose harmonics are weak. Complex vectors are plain, and a
 * complex matrix is the real one that acts on them.
 *
 * @param squaredSnr sum(|z|^2)
 * @param pull U
 * @param stiffness M - I
 */
record HarmonicMatch(double squaredSnr, double[] pull, double[][] stiffness) {
    /**
     * The share of its own energy that is added to each harmonic's place in G, which the coarse bins give no better. Nearly
     * equal harmonics could otherwise be combined into one that seems to have next to no energy, and so any SNR.
     */
    private static final double ROUNDING_SHARE = 0.004;

    /**
     * The sum over the ratios.
     *
     * @param gain the logarithm of that factor
     * @param ratios their posterior mean, M^-1 U / 2
     * @param snr of the whole waveform that has those
     */
    record Marginal(double gain, double[] ratios, double snr) {}

    /**
     * That of one instrument.
     *
     * @param snrs of each harmonic, the dominant one first, all over its norm
     * @param gram the harmonics' inner products, as {@link HarmonicFilters.WholeTemplate#gram} gives them
     */
    static HarmonicMatch of(double[] snrs, double[][] gram) {
        int size = snrs.length - 2;
        double squaredSnr = snrs[0] * snrs[0] + snrs[1] * snrs[1];
        double[] pull = new double[size];
        double[][] stiffness = new double[size][size];
        double scale = gram[0][0] > 0 ? 1 / gram[0][0] : 0;
        for (int j = 1, row = 0; row < size; j++, row += 2) {
            // The share of harmonic j that lies along the dominant one.
            double re = gram[j][0] * scale;
            double im = gram[j][1] * scale;
            pull[row] = snrs[0] * snrs[2 * j] + snrs[1] * snrs[2 * j + 1] - re * squaredSnr;
            pull[row + 1] = snrs[0] * snrs[2 * j + 1] - snrs[1] * snrs[2 * j] - im * squaredSnr;
            for (int column = 0; column < size; column += 2) {
                int k = column + 2;
                double own = column == row ? 1 + ROUNDING_SHARE : 1;
                double real = squaredSnr / 2 * scale * (own * gram[j][k] - re * gram[0][k] + im * gram[0][k + 1]);
                double imaginary = squaredSnr / 2 * scale * (gram[j][k + 1] - re * gram[0][k + 1] - im * gram[0][k]);
                stiffness[row][column] = real;
                stiffness[row][column + 1] = -imaginary;
                stiffness[row + 1][column] = imaginary;
                stiffness[row + 1][column + 1] = real;
            }
        }
        return new HarmonicMatch(squaredSnr, pull, stiffness);
    }

    /** That of both sets of instruments together. */
    HarmonicMatch plus(HarmonicMatch other) {
        double[][] sum = new double[pull.length][];
        Arrays.setAll(sum, row -> sum(stiffness[row], other.stiffness[row]));
        return new HarmonicMatch(squaredSnr + other.squaredSnr, sum(pull, other.pull), sum);
    }

    Marginal marginal() {
        double[][] matrix = new double[pull.length][];
        for (int row = 0; row < pull.length; row++) {
            matrix[row] = stiffness[row].clone();
            matrix[row][row] += 1;
        }
        Cholesky factor = Cholesky.of(matrix);
        double[] ratios = pull.clone();
        factor.solve(ratios);
        factor.solveTransposed(ratios);
        double explained = 0;
        double squares = 0;
        for (int i = 0; i < ratios.length; i++) {
            ratios[i] /= 2;
            explained += ratios[i] * pull[i];
            squares += ratios[i] * ratios[i];
        }
        // The real matrix has the square of M's determinant, and its factor the root of that.
        double gain = explained / 2 - factor.logDeterminant();
        double norm = Math.sqrt(squaredSnr + Math.max(0, explained - 2 * squares));
        return Double.isFinite(gain) && norm > 0
                ? new Marginal(gain, ratios, (squaredSnr + explained) / norm)
                : new Marginal(0, new double[ratios.length], Math.sqrt(squaredSnr));
    }

    private static double[] sum(double[] one, double[] other) {
        double[] sum = new double[one.length];
        Arrays.setAll(sum, i -> one[i] + other[i]);
        return sum;
    }
}
