package org.tpopt.scan.follow;

import java.util.List;
import java.util.Optional;

/**
 * An alert, followed into the other instruments that were observing.
 *
 * @param others those instruments, in order of name
 * @param logVolume how many signals they and the alert's own let through together, up to a constant; NaN unless they
 *     are observatories
 * @param actual empty if one of them has a better alert there, which answers for the event
 * @param slid a weighted sample of the time slides, without those that a better alert answers for
 * @param slides how many time slides were made
 */
public record FollowUp(
        Alert alert,
        List<String> others,
        double logVolume,
        Optional<Alignment> actual,
        List<Alignment> slid,
        int slides) {}
