/** The study that measures the paper's Theorem 1, and how cost grows with a family's dimension. */
package org.tpopt.experiments.scaling;
