package org.tpopt.scan.spi;

import java.util.List;

/**
 * What the instruments that were observing measured of one possible signal. It may come from a time slide. One of the
 * measurements is a peak of its own; the others are where and what that peak's follow-up found, however quiet.
 */
public interface Coincidence {
    /** One for each instrument. There is only one if no other was observing. */
    List<? extends Measurement> measurements();

    /** How alike their waveforms are, from 0 to 1. */
    double match();

    /**
     * The logarithm of how much likelier the data are with a signal than with the recordings' own noise, glitches
     * included. It is summed over the family, and over sky, orientation and distance. A constant is added that makes it
     * about half the squared network SNR for a typical signal.
     */
    default double logLikelihoodRatio() {
        return measurements().stream()
                .mapToDouble(one -> one.snr() * one.snr() / 2)
                .sum();
    }
}
