/** The default method's training: grows a tree of local charts on noisy samples, then trains it on the AUC. */
package org.tpopt.train.chart;
