package org.tpopt.scan.family;

/**
 * One term of a sum over the family.
 *
 * @param delay the seconds by which its peak follows that of the template which is being followed
 * @param logWeight the share of the prior that it stands for
 */
public record CommonTemplate(TemplatePoint point, double delay, double logWeight) {}
