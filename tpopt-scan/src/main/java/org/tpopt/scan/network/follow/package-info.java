/** Follows a candidate into the other instruments with common templates, and sums the likelihood of a signal. */
package org.tpopt.scan.network.follow;
