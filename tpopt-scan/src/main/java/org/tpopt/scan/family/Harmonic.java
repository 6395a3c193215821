package org.tpopt.scan.family;

/**
 * One harmonic of a member of a family, on the {@link CoarseBins}. A signal is the dominant harmonic, plus each other
 * times an unknown complex ratio, whose prior is a Gaussian of unit mean square.
 *
 * @param shape its amplitude over its {@code size}, on the scale of the dominant harmonic's
 */
public record Harmonic(double size, double[] shape, double[] phase) {}
