package org.tpopt.scan;

import java.util.List;
import java.util.Map;

/** One possible signal, as every instrument that was observing saw it. TpopT alone implements it. */
public interface Event {
    /** One for each of those instruments, in order of name. All but one may be under the scan's threshold. */
    List<? extends Trigger> triggers();

    /** That of the trigger which was followed into the other instruments, as the parameters are. */
    double time();

    Map<String, Double> parameters();

    /** The network SNR: the triggers' in quadrature. */
    double snr();

    /** The ranking statistic. */
    double stat();

    /**
     * False alarms a second at this {@link #stat()} or above; an upper limit if {@link #louderSlides()} is 0. For an
     * event of one instrument, it is never under one in that instrument's whole background.
     */
    double far();

    /**
     * The events of the background that reach this {@link #stat()}: for two or more instruments, those of the time
     * slides.
     */
    int louderSlides();
}
