/** The paper's training (its sections 4 and 5): anchors, smoothed Jacobians, a greedy search, then back-propagation. */
package org.tpopt.train.paper;
