package org.tpopt.scan;

import java.util.List;
import java.util.Map;

/** Triggers of different instruments that one signal could have caused. TpopT alone implements it. */
public interface Event {
    /** One for each instrument. */
    List<? extends Trigger> triggers();

    /** That of the trigger that ranks highest, as the parameters are. */
    double time();

    Map<String, Double> parameters();

    /** The network SNR: the triggers' in quadrature. */
    double snr();

    /** The ranking statistic. */
    double stat();

    /** False alarms a second at this {@link #stat()} or above; an upper limit if {@link #louderSlides()} is 0. */
    double far();

    /** The coincidences in the time slides that reach this {@link #stat()}. */
    int louderSlides();
}
