package org.tpopt.scan.dsp;

/** Kaiser's window. For a stopband that is A decibels down, beta is 0.1102 (A - 8.7). */
public final class Kaiser {
    private Kaiser() {}

    /** Its height, not scaled to 1, at a place from -1 to 1. */
    public static double at(double place, double beta) {
        // The series of the Bessel function I0.
        double squared = beta * beta * Math.max(0, 1 - place * place);
        double sum = 1;
        double term = 1;
        for (int k = 1; k < 40; k++) {
            term *= squared / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
