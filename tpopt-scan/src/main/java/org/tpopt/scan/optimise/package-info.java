/**
 * Stage 4: where an anchor responds, finds the best template, time and phase. {@code ShiftChart} is the geometry,
 * {@code SnrObjective} the objective, and {@code TimeSolver} and {@code Optimiser} the solvers.
 */
package org.tpopt.scan.optimise;
