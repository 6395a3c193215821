/** Resamples and high-passes a span, estimates its PSD, whitens it, and removes glitches and drift. */
package org.tpopt.scan.data.condition;
