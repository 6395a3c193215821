/** The baselines that TpopT is compared with: template banks, the likelihood-ratio optimum and a perceptron. */
package org.tpopt.experiments.rivals;
