/** Chirps in charts of their phase: their fit, dechirping, the screen, the descent, and the prior around a point. */
package org.tpopt.scan.family.charts;
