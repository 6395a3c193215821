package org.tpopt.scan.optimise;

/**
 * The exact matched filter of one template at one time: the fields of a {@link org.tpopt.scan.spi.Measurement}.
 *
 * @param template its index in the model
 * @param chiSquared it has {@code 2 * bins - 2} degrees of freedom
 */
public record SnrPeak(
        double time, int template, double snr, double phase, double chiSquared, int bins, double sigmaSquared) {}
