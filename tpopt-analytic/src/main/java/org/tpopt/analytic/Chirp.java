package org.tpopt.analytic;

/**
 * A linear chirp under a Hann window: {@code cos(2 pi (f t + r t^2 / 2))} for t from -1/2 to 1/2, at unit norm. The
 * parameters are the central frequency f, from D/8 to D/4 cycles, and the sweep r, from 0 to D/4 cycles. Unlike the
 * torus, its correlation has many local maxima, and its geodesics have no closed form.
 */
public final class Chirp implements Family {
    private static final int MIN_LENGTH = 32;

    private final double[] times;
    private final double[] window;

    /** A chirp of D = {@code length} samples, 32 or more. */
    public Chirp(int length) {
        if (length < MIN_LENGTH) {
            throw new IllegalArgumentException("A chirp needs " + MIN_LENGTH + " samples or more, not " + length);
        }
        times = new double[length];
        window = new double[length];
        for (int i = 0; i < length; i++) {
            times[i] = (i + 0.5) / length - 0.5;
            window[i] = Math.pow(Math.cos(Math.PI * times[i]), 2);
        }
    }

    @Override
    public double[] lower() {
        return new double[] {times.length / 8.0, 0};
    }

    @Override
    public double[] upper() {
        return new double[] {times.length / 4.0, times.length / 4.0};
    }

    @Override
    public double[] signal(double[] point) {
        double[] signal = new double[times.length];
        for (int i = 0; i < signal.length; i++) {
            signal[i] = window[i] * Math.cos(phase(point, times[i]));
        }
        return Vectors.scaled(1 / Vectors.norm(signal), signal);
    }

    @Override
    public double[][] jacobian(double[] point) {
        double[] raw = new double[times.length];
        double[][] rows = new double[2][times.length];
        for (int i = 0; i < raw.length; i++) {
            double phase = phase(point, times[i]);
            raw[i] = window[i] * Math.cos(phase);
            rows[0][i] = -2 * Math.PI * times[i] * window[i] * Math.sin(phase);
            rows[1][i] = rows[0][i] * times[i] / 2;
        }
        // Normalising removes the part of each derivative that lies along the signal.
        double energy = Vectors.dot(raw, raw);
        for (int k = 0; k < 2; k++) {
            rows[k] = Vectors.scaled(
                    1 / Math.sqrt(energy), Vectors.plus(rows[k], -Vectors.dot(rows[k], raw) / energy, raw));
        }
        return rows;
    }

    private static double phase(double[] point, double time) {
        return 2 * Math.PI * time * (point[0] + point[1] * time / 2);
    }
}
