package org.tpopt.scan.network.follow;

import java.util.List;
import org.tpopt.scan.family.SnrPeak;

/**
 * What the other instruments say of a candidate, at zero lag or in one time slide.
 *
 * @param others their measurements of the common template that fits all best
 * @param match of that template with the candidate's own
 * @param logRatio the {@link CoherentSum}, with the {@link HarmonicSum}, less half the squared effective SNR of each measurement and of the candidate
 * @param ownGain the candidate's {@link SnrPeak#harmonicsGain} ; from these sums, if it was too quiet to get one alone
 * @param weight how many time slides it stands for
 */
public record NetworkMatch(List<SnrPeak> others, double match, double logRatio, double ownGain, double weight) {}
