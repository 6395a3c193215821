package org.tpopt.scan.gw;

/**
 * A compact binary whose spins are aligned with its orbit. Masses are solar, and spins dimensionless.
 *
 * @param mass1 the heavier
 */
record Binary(double mass1, double mass2, double spin1, double spin2) {
    /** The length of {@link #variables}. */
    static final int VARIABLES = 4;

    /** The least value of the second variable, which is that of equal masses. */
    static final double EQUAL_MASSES = 4;

    /** The speed up to which the {@link #amplitude} holds. */
    static final double FITTED_SPEED = 0.5;

    private static final double SUN_SECONDS = 4.925490947641267e-6;
    private static final double MPC_SECONDS = 1.0292712505e14;

    /**
     * The logarithm of IMRPhenomXAS's amplitude over the leading order's, to 4%, for mass ratios to 10 and spins to 0.9. The rows are
     * of v^6, v^4 and v^2, and hold the coefficients of 1, eta, the effective spin, and their product.
     */
    private static final double[][] AMPLITUDE_FIT = {
        {160.17, -359.77, -301.67, 842.72}, {-56.37, 151.51, 93.74, -270.08}, {0.81, -4.69, -2.87, 10.93}
    };

    /** Takes the bodies in either order. */
    static Binary of(double mass1, double mass2, double spin1, double spin2) {
        return mass1 >= mass2 ? new Binary(mass1, mass2, spin1, spin2) : new Binary(mass2, mass1, spin2, spin1);
    }

    /** The inverse of {@link #variables}. */
    static Binary of(double[] variables) {
        double total = Math.exp(variables[0]) * Math.pow(variables[1], 0.6);
        double difference = Math.sqrt(Math.max(0, 1 - EQUAL_MASSES / variables[1]));
        return new Binary(total * (1 + difference) / 2, total * (1 - difference) / 2, variables[2], variables[3]);
    }

    /** The logarithm of the chirp mass, 1 / eta for the symmetric mass ratio eta, and the two spins. */
    double[] variables() {
        return new double[] {Math.log(chirpMass()), 1 / eta(), spin1, spin2};
    }

    double effectiveSpin() {
        return (mass1 * spin1 + mass2 * spin2) / (mass1 + mass2);
    }

    /** The orbital speed at a frequency of the dominant mode, over light's. */
    double speed(double hertz) {
        return Math.cbrt(Math.PI * (mass1 + mass2) * SUN_SECONDS * hertz);
    }

    /** The dominant mode's spectrum at 1 Mpc, face-on and overhead. It is the inspiral's leading order, times a fitted correction. */
    double amplitude(double hertz) {
        double v = speed(hertz);
        double squared = Math.pow(Math.min(FITTED_SPEED, v), 2);
        double eta = eta();
        double spin = effectiveSpin();
        double correction = 0;
        for (double[] c : AMPLITUDE_FIT) {
            correction = (correction + c[0] + c[1] * eta + c[2] * spin + c[3] * eta * spin) * squared;
        }
        double seconds = (mass1 + mass2) * SUN_SECONDS;
        return Math.sqrt(5 * Math.PI * eta / (24 * v))
                * seconds
                * seconds
                / (v * v * v * MPC_SECONDS)
                * Math.exp(correction);
    }

    double chirpMass() {
        return (mass1 + mass2) * Math.pow(eta(), 0.6);
    }

    /**
     * Numbers in which the waveform's phase is nearly linear, at any frequency. The first five are the post-Newtonian
     * coefficients of orders 0, 1, 1.5, 2 and 2.5, each with its power of the total mass. The rest stand for the later
     * orders and the merger, by how those scale with mass and effective spin.
     */
    double[] phaseTerms() {
        double eta = eta();
        double root = Math.cbrt(mass1 + mass2);
        double total = mass1 + mass2;
        double difference = (mass1 - mass2) / total;
        double symmetric = (spin1 + spin2) / 2;
        double antisymmetric = (spin1 - spin2) / 2;
        double effective = symmetric + difference * antisymmetric;
        double spinSpin = (200 * eta - 405.0 / 8) * antisymmetric * antisymmetric
                - 405.0 / 4 * difference * antisymmetric * symmetric
                + (2.5 * eta - 405.0 / 8) * symmetric * symmetric;
        double spinOrbit = -732985.0 / 2268 * effective
                - 140.0 / 9 * eta * difference * antisymmetric
                + (24260.0 / 81 + 340.0 / 9 * eta) * eta * symmetric;
        double[] terms = {
            1 / (total * root * root),
            (3715.0 / 756 + 55.0 / 9 * eta) / total,
            (113.0 / 3 * effective - 76.0 / 3 * eta * symmetric - 16 * Math.PI) / (root * root),
            (15293365.0 / 508032 + 27145.0 / 504 * eta + 3085.0 / 72 * eta * eta + spinSpin) / root,
            Math.PI * (38645.0 / 756 - 65.0 / 9 * eta) + spinOrbit,
            root,
            root * effective,
            total,
            total * effective,
            total * effective * effective
        };
        for (int i = 0; i < terms.length; i++) {
            terms[i] /= eta;
        }
        return terms;
    }

    /**
     * The logarithm of the ringdown's frequency, up to a constant, which says where the waveform's amplitude ends. It is
     * Echeverria's fit, at a rough estimate of the remnant's spin.
     */
    double logRingdown() {
        double total = mass1 + mass2;
        double inherited = (mass1 * mass1 * spin1 + mass2 * mass2 * spin2) / (total * total);
        double remnant = inherited * (1 - 1.7 * eta()) + eta() * (2 * Math.sqrt(3) - 2.9 * eta());
        return Math.log((1 - 0.63 * Math.pow(Math.max(0.01, 1 - remnant), 0.3)) / total);
    }

    private double eta() {
        return mass1 * mass2 / ((mass1 + mass2) * (mass1 + mass2));
    }
}
