package org.tpopt.scan.spi;

import java.util.List;

/** Measurements in different instruments that one signal could have caused. It may come from a time slide. */
public interface Coincidence {
    /** One for each instrument, of which there are two or more. */
    List<? extends Measurement> measurements();

    /** How alike their waveforms are, from 0 to 1, at the best delay that the instruments' distance allows. */
    double match();
}
