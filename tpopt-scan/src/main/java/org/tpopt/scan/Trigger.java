package org.tpopt.scan;

import org.tpopt.scan.spi.Measurement;

/** A template that matches one instrument's data: a row of the triggers' table. TpopT alone implements it. */
public interface Trigger extends Measurement {
    /** The ranking statistic. */
    double stat();
}
