package org.tpopt.experiments.rivals;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;
import org.tpopt.train.common.PrincipalSubspace;

/**
 * Matched filtering, max_i s_i . x (the paper's equation 3): the inner product with every template, as one matrix
 * product. A compressed bank first projects the observation on a basis, and holds its templates in that basis.
 */
public final class Bank implements Detector {
    private static final int BLOCK = 48;

    private final Matrix templates;
    private final @Nullable Matrix basis;
    private final Table parameters;
    private final @Nullable Mixture mixture;
    private final Arithmetic arithmetic;
    private final PackedMatrix packedTemplates;
    private final @Nullable PackedMatrix packedBasis;

    /** A template's log-likelihood ratio, its prior included, is {@code slope x correlation + offset}. */
    record Mixture(float[] slopes, float[] offsets) {
        /**
         * For signals a s, each with its share of the prior, in noise of variance v: (a s.x - a^2 / 2) / v + log share.
         */
        static Mixture of(double[] amplitudes, double[] shares, double noise) {
            Mixture mixture = new Mixture(new float[shares.length], new float[shares.length]);
            for (int i = 0; i < shares.length; i++) {
                double slope = amplitudes[i] / (noise * noise);
                mixture.slopes[i] = (float) slope;
                mixture.offsets[i] = (float) (Math.log(shares[i]) - slope * amplitudes[i] / 2);
            }
            return mixture;
        }
    }

    /** The score is the logarithm of the mixture's summed likelihood ratios, or without one the largest correlation. */
    Bank(Matrix templates, @Nullable Matrix basis, Table parameters, @Nullable Mixture mixture, Compute compute) {
        this.templates = templates;
        this.basis = basis;
        this.parameters = parameters;
        this.mixture = mixture;
        arithmetic = Arithmetic.of(compute);
        packedTemplates = arithmetic.pack(templates);
        packedBasis = basis == null ? null : arithmetic.pack(basis);
    }

    /** A bank of the given unit-norm templates (n x D). */
    public static Bank of(Matrix templates, Compute compute) {
        return new Bank(templates, null, Table.empty(templates.rows()), null, compute);
    }

    /** A compressed bank: unit-norm templates (n x r) in a basis of orthonormal rows (r x D). */
    public static Bank of(Matrix templates, Matrix basis, Compute compute) {
        if (templates.columns() != basis.rows()) {
            throw new IllegalArgumentException("Templates in a " + templates + " do not fit a basis in a " + basis);
        }
        return new Bank(templates, basis, Table.empty(templates.rows()), null, compute);
    }

    /** The templates, at unit norm, a row each: n x D, or n x r in the {@link #basis()} of a compressed bank. */
    public Matrix templates() {
        return templates;
    }

    /** The orthonormal rows (r x D) on which a compressed bank projects. */
    public Optional<Matrix> basis() {
        return Optional.ofNullable(basis);
    }

    /** This bank on its leading singular vectors. Each template is scaled back to unit norm there. */
    public Bank compressed(int components, Compute compute) {
        PrincipalSubspace subspace = PrincipalSubspace.leading(templates, components, 1, compute);
        Matrix coefficients = subspace.project(templates, compute);
        normalise(coefficients, arithmetic);
        Matrix rows = basis == null ? subspace.basis() : compute.multiply(subspace.basis(), basis);
        return new Bank(coefficients, rows, parameters, mixture, compute);
    }

    /** The same score with other templates, such as these in a sketch's coordinates. */
    public Bank withTemplates(Matrix others, Compute compute) {
        return new Bank(others, null, parameters, mixture, compute);
    }

    @Override
    public int length() {
        return basis == null ? templates.columns() : basis.columns();
    }

    @Override
    public Cost cost() {
        long multiplications = (long) templates.rows() * templates.columns()
                + (basis == null ? 0 : (long) basis.rows() * basis.columns());
        // A likelihood ratio takes a product by its slope, and an exponential.
        return new Cost(
                (int) ((multiplications + length() - 1) / length()),
                multiplications + (mixture == null ? 0 : (1L + Arithmetic.EXPONENTIAL_COST) * templates.rows()));
    }

    @Override
    public Table anchors() {
        return parameters;
    }

    @Override
    public void detect(Matrix observations, Detections out) {
        int size = templates.rows();
        int length = length();
        float[] projections = new float[packedBasis == null ? 0 : BLOCK * templates.columns()];
        float[] correlations = new float[BLOCK * size];
        for (int first = 0; first < observations.rows(); first += BLOCK) {
            int rows = Math.min(BLOCK, observations.rows() - first);
            if (packedBasis == null) {
                packedTemplates.multiply(observations.data(), first * length, rows, correlations, 0);
            } else {
                packedBasis.multiply(observations.data(), first * length, rows, projections, 0);
                packedTemplates.multiply(projections, 0, rows, correlations, 0);
            }
            for (int i = 0; i < rows; i++) {
                int best = arithmetic.argmax(correlations, i * size, size);
                float largest = correlations[i * size + best];
                out.anchors()[first + i] = best;
                out.correlations()[first + i] = largest;
                out.scores()[first + i] =
                        mixture == null ? largest : logLikelihoodRatio(mixture, correlations, i * size);
            }
        }
        out.recovered().ifPresent(recovered -> recover(out.anchors(), observations.rows(), recovered.data()));
    }

    /** Overwrites the correlations. */
    private float logLikelihoodRatio(Mixture terms, float[] correlations, int offset) {
        int size = templates.rows();
        for (int i = 0; i < size; i++) {
            correlations[offset + i] = terms.slopes[i] * correlations[offset + i] + terms.offsets[i];
        }
        float peak = arithmetic.max(correlations, offset, size);
        return (float) (peak + Math.log(arithmetic.exponentiate(correlations, offset, size, peak)));
    }

    private void recover(int[] best, int rows, float[] signals) {
        int length = length();
        for (int i = 0; i < rows; i++) {
            if (basis == null) {
                System.arraycopy(templates.data(), best[i] * length, signals, i * length, length);
            } else {
                Arrays.fill(signals, i * length, (i + 1) * length, 0);
                for (int j = 0; j < basis.rows(); j++) {
                    arithmetic.addScaled(
                            templates.get(best[i], j), basis.data(), j * length, signals, i * length, length);
                }
            }
        }
    }

    /** Scales each row to unit norm, in place. A row of zeros stays. */
    static void normalise(Matrix rows, Arithmetic arithmetic) {
        int width = rows.columns();
        float[] data = rows.data();
        for (int at = 0; at < rows.rows() * width; at += width) {
            double energy = arithmetic.dot(data, at, data, at, width);
            float scale = energy > 0 ? (float) (1 / Math.sqrt(energy)) : 0;
            for (int i = at; i < at + width; i++) {
                data[i] *= scale;
            }
        }
    }
}
