/** Learns a model from a recording and its marks. It searches that recording to test itself, so it follows the search. */
package org.tpopt.scan.learn;
