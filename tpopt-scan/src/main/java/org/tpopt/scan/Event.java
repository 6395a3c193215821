package org.tpopt.scan;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.Table;

/** One possible signal, as every instrument that was observing saw it. TpopT alone implements it. */
public interface Event {
    /** One for each of those instruments, in order of name. All but one may be under the scan's threshold. */
    List<? extends Trigger> triggers();

    /** That of the trigger which was followed into the other instruments. */
    double time();

    /** Those of the one template that fits all the instruments best. */
    Map<String, Double> parameters();

    /** The network SNR: the triggers' in quadrature. */
    double snr();

    /** The ranking statistic. */
    double stat();

    /**
     * False alarms a second that are as convincing; an upper limit if {@link #louderSlides()} is 0. For an
     * event of one instrument, it is never under one in that instrument's whole background.
     */
    double far();

    /**
     * The events of the background that reach this {@link #stat()}: for two or more instruments, those of the time
     * slides. If another run's background judges an event that is {@link #carriedBy} one, those that an unseen glitch
     * would add count too.
     */
    int louderSlides();

    /**
     * The instrument on which the event rests, or else the empty text. Either no other was observing, or it is so much
     * the loudest that its {@link #far()} is set by how often that one might glitch, and is higher than its {@link
     * #stat()} alone would give.
     */
    default String carriedBy() {
        return "";
    }

    /** The probability that it is a signal, from its {@link #far()} and from how many signals the run seems to hold. */
    default double pAstro() {
        return Double.NaN;
    }

    /**
     * Samples of its source, under PyCBC's names: {@code mass1}, {@code mass2}, {@code mchirp}, {@code chi_eff}, {@code distance},
     * {@code ra}, {@code dec}, {@code inclination}, {@code spin1z} and {@code spin2z}. Only a binary that the summary announces has them.
     */
    default Optional<Table> posterior() {
        return Optional.empty();
    }
}
