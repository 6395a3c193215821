/** The study that fits and tests detectors over noise levels, budgets and seeds, and its report. */
package org.tpopt.experiments.detection;
