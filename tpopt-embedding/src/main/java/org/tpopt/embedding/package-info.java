/** Embeddings (PCA, Isomap) and Jacobian estimators (least squares, Huber), which are found by name. */
package org.tpopt.embedding;
