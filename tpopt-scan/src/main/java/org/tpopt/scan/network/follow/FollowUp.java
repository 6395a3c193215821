package org.tpopt.scan.network.follow;

import java.util.List;
import java.util.Optional;
import org.tpopt.scan.family.TemplatePoint;

/**
 * A candidate, followed into the other instruments that were observing.
 *
 * @param others those instruments, in order of name
 * @param logVolume how many signals they and the candidate's own let through together, up to a constant; NaN unless they
 *     are observatories
 * @param zeroLag empty if one of them has a better candidate there, which answers for the event
 * @param slid a weighted sample of the time slides, without those that a better candidate answers for
 * @param slides how many time slides were made
 * @param bestFit the template that fits all the instruments best at zero lag
 * @param loudnessCost how much more the sum over the prior takes from the candidate's log likelihood ratio than it would from
 *     a peak of noise with the same template. Few templates fit a loud peak, and fewer still if it precesses.
 */
public record FollowUp(
        Candidate candidate,
        List<String> others,
        double logVolume,
        Optional<NetworkMatch> zeroLag,
        List<NetworkMatch> slid,
        int slides,
        TemplatePoint bestFit,
        double loudnessCost) {}
