/** What surrounds any detector: batching, scaling to the noise level, and the sketch that shortens observations. */
package org.tpopt.core.detect;
