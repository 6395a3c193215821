package org.tpopt.scan.spi;

import java.util.Map;

/** What the matched filter measured of one template, at one time, in one instrument's data. */
public interface Measurement {
    /** What recorded the data, such as {@code H1}: the outputs' column {@code detector}. */
    String instrument();

    /** Of the signal's peak, in seconds on the recording's clock. */
    double time();

    /** The modulus of the complex signal-to-noise ratio. Its square has mean 2 in noise, as in PyCBC. */
    double snr();

    /** The argument of the complex SNR, in radians. */
    double phase();

    /** Allen's chi-squared for each degree of freedom: near 1 for a signal, and larger for a glitch. */
    double reducedChiSquared();

    /**
     * The SNR of the best sine-Gaussian at about this time, which for a glitch is as high as {@link #snr()} or
     * higher. It is 0 for a quiet measurement, and unless the model has charts.
     */
    default double pulseSnr() {
        return 0;
    }

    /** The squared SNR that the template would have at unit energy: how sensitive the instrument was to it. */
    double sigmaSquared();

    /** The template's physical parameters, such as {@code mass1}, in the model's order. A model may have none. */
    Map<String, Double> parameters();
}
