package org.tpopt.analytic;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A family's tangent space at one point: it converts between changes of the parameters and changes of the signal. */
public final class TangentSpace {
    private final double[][] jacobian;
    private final double[][] inverseMetric;

    private TangentSpace(double[][] jacobian, double[][] inverseMetric) {
        this.jacobian = jacobian;
        this.inverseMetric = inverseMetric;
    }

    /** Where the signal does not depend on some direction of the parameters, that direction is left out. */
    public static TangentSpace at(Family family, double[] point) {
        double[][] jacobian = family.jacobian(point);
        int d = jacobian.length;
        // The metric is scaled to a unit diagonal, so that the units of the parameters do not decide its rank.
        double[] scales = Arrays.stream(jacobian)
                .mapToDouble(Vectors::norm)
                .map(norm -> norm > 0 ? 1 / norm : 0)
                .toArray();
        DMatrixRMaj metric = new DMatrixRMaj(d, d);
        Arrays.setAll(metric.data, k -> scales[k / d] * scales[k % d] * Vectors.dot(jacobian[k / d], jacobian[k % d]));
        if (!Double.isFinite(CommonOps_DDRM.elementSum(metric))) {
            throw new IllegalArgumentException("The family's Jacobian is not finite at " + Arrays.toString(point));
        }
        DMatrixRMaj inverse = new DMatrixRMaj(d, d);
        if (CommonOps_DDRM.det(metric) < 1e-9 || !CommonOps_DDRM.invert(metric, inverse)) {
            CommonOps_DDRM.pinv(metric, inverse);
        }
        double[][] rows = new double[d][d];
        for (int k = 0; k < d * d; k++) {
            rows[k / d][k % d] = scales[k / d] * scales[k % d] * inverse.data[k];
        }
        return new TangentSpace(jacobian, rows);
    }

    /**
     * The change of parameters that moves the signal most nearly along {@code vector} (D values): (J J')^-1 J times
     * it. Given an observation,
     * this is the Riemannian gradient of its correlation with the signal.
     */
    public double[] project(double[] vector) {
        return Vectors.products(inverseMetric, Vectors.products(jacobian, vector));
    }

    /** The change of the signal (D values) that a change of the parameters makes, to first order. */
    public double[] embed(double[] velocity) {
        double[] sum = new double[jacobian[0].length];
        for (int i = 0; i < jacobian.length; i++) {
            sum = Vectors.plus(sum, velocity[i], jacobian[i]);
        }
        return sum;
    }

    /** The speed at which a change of the parameters moves the signal. */
    public double norm(double[] velocity) {
        return Vectors.norm(embed(velocity));
    }

    /** A tangent vector of the given norm, whose direction in signal space is uniform. */
    public double[] random(double norm, RandomGenerator random) {
        double[] noise = new double[jacobian[0].length];
        Arrays.setAll(noise, unused -> random.nextGaussian());
        double[] velocity = project(noise);
        return Vectors.scaled(norm / norm(velocity), velocity);
    }
}
