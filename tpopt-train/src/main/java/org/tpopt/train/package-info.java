/** Fitting a model from examples: {@link org.tpopt.train.Fitter} and its settings. */
package org.tpopt.train;
