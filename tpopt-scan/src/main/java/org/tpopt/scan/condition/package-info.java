/** Stage 2: resamples and high-passes a span, estimates its spectrum, whitens it, and removes glitches and drift. */
package org.tpopt.scan.condition;
