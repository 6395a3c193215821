package org.tpopt.scan.follow;

import org.tpopt.scan.model.TemplatePoint;

/**
 * One term of a sum over the family.
 *
 * @param delay the seconds by which its peak follows that of the template which is being followed
 * @param logWeight the share of the prior that it stands for
 */
record CommonTemplate(TemplatePoint point, double delay, double logWeight) {}
