package org.tpopt.analytic;

import java.util.Arrays;
import java.util.List;

/**
 * A sum of d tones of equal strength and unknown phases, which are the parameters. It is a product of d circles of
 * radius 1 / sqrt(d), so its geodesics are straight lines in the phases and its curvature is sqrt(d).
 */
public final class FlatTorus implements Family {
    private static final double TURN = 2 * Math.PI;

    private final double[][] cosines;
    private final double[][] sines;

    /** Tones of 1 to {@code dimension} cycles in {@code length} samples, which must be more than twice as many. */
    public FlatTorus(int dimension, int length) {
        if (dimension < 1 || length <= 2L * dimension) {
            throw new IllegalArgumentException(
                    "A torus needs d >= 1 and more than 2d samples, not d = " + dimension + " and " + length);
        }
        cosines = new double[dimension][length];
        sines = new double[dimension][length];
        double amplitude = Math.sqrt(2.0 / dimension / length);
        for (int k = 0; k < dimension; k++) {
            for (int t = 0; t < length; t++) {
                cosines[k][t] = amplitude * Math.cos(TURN * (k + 1) * t / length);
                sines[k][t] = amplitude * Math.sin(TURN * (k + 1) * t / length);
            }
        }
    }

    /** The exact extrinsic curvature. */
    public double curvature() {
        return Math.sqrt(dimension());
    }

    /** The length of the shortest geodesic between two points. */
    public double distance(double[] a, double[] b) {
        double[] phases = new double[a.length];
        Arrays.setAll(phases, k -> Math.IEEEremainder(a[k] - b[k], TURN));
        return Vectors.norm(phases) / Math.sqrt(dimension());
    }

    /** The coarsest regular grid that leaves no point farther than {@code radius} from it along a geodesic. */
    public List<double[]> covering(double radius) {
        return Starts.grid(this, (int) Math.ceil(Math.PI / radius));
    }

    @Override
    public int dimension() {
        return cosines.length;
    }

    @Override
    public double[] lower() {
        return new double[dimension()];
    }

    @Override
    public double[] upper() {
        double[] upper = new double[dimension()];
        Arrays.fill(upper, TURN);
        return upper;
    }

    @Override
    public double[] signal(double[] point) {
        double[] signal = new double[cosines[0].length];
        for (int k = 0; k < cosines.length; k++) {
            addTone(k, Math.cos(point[k]), Math.sin(point[k]), signal);
        }
        return signal;
    }

    @Override
    public double[][] jacobian(double[] point) {
        double[][] rows = new double[cosines.length][cosines[0].length];
        for (int k = 0; k < cosines.length; k++) {
            addTone(k, -Math.sin(point[k]), Math.cos(point[k]), rows[k]);
        }
        return rows;
    }

    @Override
    public double[] exponential(double[] point, double[] velocity) {
        return Vectors.plus(point, 1, velocity);
    }

    @Override
    public double[] confine(double[] point) {
        return Arrays.stream(point).map(p -> p - TURN * Math.floor(p / TURN)).toArray();
    }

    private void addTone(int k, double inPhase, double quadrature, double[] into) {
        double[] cosine = cosines[k];
        double[] sine = sines[k];
        for (int t = 0; t < into.length; t++) {
            into[t] += inPhase * cosine[t] + quadrature * sine[t];
        }
    }
}
