package org.tpopt.scan;

import org.tpopt.scan.spi.Measurement;

/** A template that matches one instrument's data: a row of the triggers' table. TpopT alone implements it. */
public interface Trigger extends Measurement {
    /** The ranking statistic. */
    double stat();

    /**
     * The signal's size over its template's. The template of a model from marks is the example as it was recorded; any
     * other has unit energy.
     */
    default double amplitude() {
        return snr() / Math.sqrt(sigmaSquared());
    }

    /**
     * The SNR of the whole waveform, with its higher modes and precession, where {@link #snr()} is that of its dominant
     * harmonic. They are the same for a model without harmonics, and for a trigger under an SNR of 6.5.
     */
    default double harmonicsSnr() {
        return snr();
    }

    /** The label of the mark that it is most like; empty if that has none, or the model was not fitted to marks. */
    default String label() {
        return "";
    }
}
