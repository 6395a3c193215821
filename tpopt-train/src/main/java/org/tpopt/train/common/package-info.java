/** What the methods and the rival detectors share: the chosen providers, the principal subspace, k-means and Adam. */
package org.tpopt.train.common;
