/** Fits charts to examples, through the embedding, the kernel and the Jacobian estimator. */
package org.tpopt.scan.family.charts.fit;
